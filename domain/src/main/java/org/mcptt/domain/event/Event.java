package org.mcptt.domain.event;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.Warning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One decision of the server. Build it from {@link #of}, and {@link #publish} it.
 *
 * @param kind in lower case with hyphens, such as call-started
 * @param details in the order of the log line. They never hold a token or a key
 */
public record Event(
        String kind,
        @Nullable String call,
        @Nullable Identity user,
        @Nullable Identity group,
        Map<String, String> details) {
    private static final Logger LOG = LoggerFactory.getLogger(Event.class);
    private static final Listeners<Event> LISTENERS = new Listeners<>();
    private static final Pattern BARE = Pattern.compile("[!#-<>-\\[\\]-~]+");
    private static final int MAX_VALUE = 500;

    public Event {
        details = Collections.unmodifiableMap(new LinkedHashMap<>(details));
    }

    public static Event of(String kind) {
        return new Event(kind, null, null, null, Map.of());
    }

    /** Hears every event of this process until closed, on the thread that publishes it. So it must not block. */
    public static AutoCloseable listen(Consumer<Event> listener) {
        return LISTENERS.add(listener);
    }

    public Event call(@Nullable String id) {
        return new Event(kind, id, user, group, details);
    }

    public Event user(@Nullable Identity id) {
        return new Event(kind, call, id, group, details);
    }

    public Event group(@Nullable Identity id) {
        return new Event(kind, call, user, id, details);
    }

    /** A null or empty value is left out. */
    public Event with(String key, @Nullable Object value) {
        String text = value instanceof Keyword keyword ? keyword.keyword() : Objects.toString(value, "");
        if (text.isEmpty()) {
            return this;
        }
        Map<String, String> more = new LinkedHashMap<>(details);
        more.put(key, text.length() > MAX_VALUE ? text.substring(0, MAX_VALUE) + "..." : text);
        return new Event(kind, call, user, group, more);
    }

    /** Adds status, the first numbered warning, and the texts of all warnings as cause. */
    public Event refusal(Refusal refusal) {
        return with("status", refusal.status())
                .with(
                        "warning",
                        refusal.warnings().stream()
                                .flatMap(warning -> warning.code().stream().boxed())
                                .findFirst()
                                .orElse(null))
                .with(
                        "cause",
                        refusal.warnings().isEmpty()
                                ? refusal.reason()
                                : refusal.warnings().stream().map(Warning::text).collect(Collectors.joining("; ")));
    }

    /** Logs it at INFO, and tells the listeners. */
    public void publish() {
        LOG.info("{}", this);
        LISTENERS.tell(this);
    }

    /** The same at WARN. */
    public void warn() {
        LOG.warn("{}", this);
        LISTENERS.tell(this);
    }

    /** The log line: key=value pairs, as logfmt has them. */
    @Override
    public String toString() {
        StringBuilder line = new StringBuilder("event=").append(kind);
        append(line, "call", call);
        append(line, "user", user);
        append(line, "group", group);
        details.forEach((key, value) -> append(line, key, value));
        return line.toString();
    }

    private static void append(StringBuilder line, String key, @Nullable Object value) {
        if (value == null) {
            return;
        }
        String text = value.toString();
        line.append(' ').append(key).append('=');
        if (BARE.matcher(text).matches()) {
            line.append(text);
            return;
        }
        line.append('"');
        text.codePoints().forEach(letter -> appendQuoted(line, letter));
        line.append('"');
    }

    private static void appendQuoted(StringBuilder line, int letter) {
        switch (Character.getType(letter)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR,
                    Character.SURROGATE -> {
                for (char unit : Character.toChars(letter)) {
                    line.append(String.format("\\u%04x", (int) unit));
                }
            }
            default -> line.append(letter == '"' || letter == '\\' ? "\\" : "").appendCodePoint(letter);
        }
    }
}
