package org.mcptt.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;

/** A value for every key, each one checked. */
public final class Settings {
    private static final String PROPERTY_PREFIX = "mcptt.setting.";
    private static final Pattern REFERENCE = Pattern.compile("<([a-z.-]+)>");

    private final Map<String, String> texts = new HashMap<>();

    private Settings() {}

    static Settings of(Map<String, Given> given) {
        given.forEach((name, value) -> {
            if (Keys.named(name).isEmpty()) {
                throw new StartException("unknown setting " + Printable.of(name) + " (" + value.origin() + ")"
                        + Spelling.nearest(name, Keys.all().stream().map(Key::name))
                                .map(meant -> "; did you mean " + meant + "?")
                                .orElse(""));
            }
        });
        Settings settings = new Settings();
        for (Key<?> key : Keys.all()) {
            Given value = given.get(key.name());
            settings.set(key, value != null ? value : new Given(settings.fallback(key), "default"));
        }
        settings.checkTogether();
        return settings;
    }

    /** Takes what {@link #handOver} left, and removes it, as some of it is secret. */
    public static Settings takeOver(Properties properties) {
        Map<String, Given> given = new HashMap<>();
        for (Key<?> key : Keys.all()) {
            if (properties.remove(PROPERTY_PREFIX + key.name()) instanceof String text) {
                given.put(key.name(), new Given(text, PROPERTY_PREFIX + key.name()));
            }
        }
        return of(given);
    }

    /** Passes these settings from the launcher to the WAR, which shares its process but none of its classes. */
    public void handOver(Properties properties) {
        texts.forEach((name, text) -> properties.setProperty(PROPERTY_PREFIX + name, text));
    }

    public <T> T get(Key<T> key) {
        return key.reader().apply(Objects.requireNonNull(texts.get(key.name())));
    }

    /** A host and a port as they stand in a URI. */
    public String hostPort(Key<String> host, Key<Integer> port) {
        return hostPort(get(host), get(port));
    }

    /** Where peers reach this server by SIP, as it stands in a URI. */
    public String advertisedSip() {
        return hostPort(get(Keys.SIP_ADVERTISED_HOST).orElse(get(Keys.SIP_HOST)), get(Keys.SIP_ADVERTISED_PORT));
    }

    public static String hostPort(String name, int port) {
        return (name.contains(":") ? "[" + name + "]" : name) + ":" + port;
    }

    private String fallback(Key<?> key) {
        return REFERENCE
                .matcher(key.fallback())
                .replaceAll(other -> Matcher.quoteReplacement(Objects.requireNonNull(texts.get(other.group(1)))));
    }

    private void set(Key<?> key, Given value) {
        String text = key.equals(Keys.DB_PASSWORD) ? value.text() : value.text().strip();
        texts.put(key.name(), text);
        try {
            get(key);
        } catch (IllegalArgumentException e) {
            String shown = key.secret() ? "" : " \"" + Printable.of(text) + "\"";
            throw new StartException(
                    "bad value" + shown + " for " + key.name() + " (" + value.origin() + "): " + e.getMessage());
        }
    }

    private void checkTogether() {
        EdgeChecks.run(this);
        NodeList.check(this);
        OidcChecks.run(this);
        require(
                get(Keys.SIP_SESSION_EXPIRES).compareTo(get(Keys.SIP_MIN_SESSION_EXPIRES)) >= 0,
                "sip.session-expires is shorter than sip.min-session-expires");
        require(
                !get(Keys.SIP_PORT).equals(get(Keys.HTTP_PORT))
                        || !get(Keys.SIP_HOST).equals(get(Keys.HTTP_HOST)),
                "sip.port and http.port are both " + get(Keys.SIP_PORT));
        List<Key<String>> priorities = List.of(
                Keys.EMERGENCY_RESOURCE_PRIORITY, Keys.IMMINENT_PERIL_RESOURCE_PRIORITY, Keys.NORMAL_RESOURCE_PRIORITY);
        Map<String, String> keyOfValue = new HashMap<>();
        for (Key<String> key : priorities) {
            String other = keyOfValue.put(get(key), key.name());
            require(other == null, other + " and " + key.name() + " are both " + get(key));
        }
        Identity controlling = get(Keys.PSI_CONTROLLING);
        require(
                !controlling.sameUserAndHost(get(Keys.PSI_PARTICIPATING))
                        && !controlling.sameUserAndHost(get(Keys.PSI_PRE_ESTABLISHED)),
                "psi.controlling must differ from psi.participating and psi.pre-established");
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new StartException(otherwise);
        }
    }
}
