package org.mcptt.settings;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;

/** Gathers values from the command line, then the environment, then the file. */
public final class SettingsSources {
    private static final String PREFIX = "MCPTT_";

    private SettingsSources() {}

    /**
     * Reads and checks every setting.
     *
     * @param assignments each KEY=VALUE; the last for a key wins
     * @throws StartException for an unknown key or a bad value
     */
    public static Settings load(List<String> assignments, Map<String, String> environment, @Nullable Path file) {
        Map<String, Given> given = new LinkedHashMap<>();
        if (file != null) {
            given.putAll(SettingsFile.read(file));
        }
        new TreeMap<>(environment)
                .forEach((variable, text) ->
                        keyOf(variable).ifPresent(key -> given.put(key.name(), new Given(text, variable))));
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw new StartException("--set " + Printable.of(assignment) + ": expected KEY=VALUE");
            }
            given.put(assignment.substring(0, equals).strip(), new Given(assignment.substring(equals + 1), "--set"));
        }
        return Settings.of(given);
    }

    /**
     * Others put MCPTT_ variables into the environment too: Kubernetes does for a service of that name. So only one
     * that looks meant for this server is an error when it is unknown.
     */
    private static Optional<Key<?>> keyOf(String variable) {
        if (!variable.startsWith(PREFIX)) {
            return Optional.empty();
        }
        for (Key<?> key : Keys.all()) {
            if (key.variable().equals(variable.replace('-', '_'))) {
                return Optional.of(key);
            }
        }
        String rest = variable.substring(PREFIX.length());
        Optional<String> meant = Spelling.nearest(
                rest, Keys.all().stream().map(key -> key.variable().substring(PREFIX.length())));
        String section = rest.substring(0, Math.max(0, rest.indexOf('_'))).toLowerCase(Locale.ROOT) + ".";
        if (meant.isPresent() || Keys.all().stream().anyMatch(key -> key.name().startsWith(section))) {
            throw new StartException("unknown setting " + Printable.of(variable) + " in the environment"
                    + meant.map(name -> "; did you mean " + PREFIX + name + "?").orElse(""));
        }
        return Optional.empty();
    }
}
