package org.mcptt.server.alarm;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;
import org.mcptt.security.KeyState;

/**
 * The alarms of the identity server's keys.
 *
 * @param keys absent where auth.jwks is not set
 * @param needed false for a server that no radio logs on to
 * @param notice how long before its end a key is reported
 */
public record KeyAlarms(Supplier<Optional<KeyState>> keys, boolean needed, Duration notice, InstantSource clock) {
    public void watch(Alarms alarms) {
        alarms.diagnose(
                Alarm.KEY_EXPIRING,
                () -> state().filter(state -> !allExpired(state)).flatMap(this::ending));
        alarms.diagnose(
                Alarm.KEY_EXPIRED, () -> state().filter(this::allExpired).flatMap(this::ending));
        alarms.diagnose(
                Alarm.KEYS_STALE,
                () -> state().filter(state ->
                                !state.keys().isEmpty() && state.failure().isPresent())
                        .map(KeyAlarms::failure));
        alarms.diagnose(
                Alarm.KEYS_MISSING,
                () -> needed && state().isEmpty()
                        ? Optional.of("auth.jwks is not set.")
                        : state().filter(state -> state.keys().isEmpty()).map(KeyAlarms::failure));
    }

    private Optional<KeyState> state() {
        return needed ? keys.get() : Optional.empty();
    }

    private boolean allExpired(KeyState state) {
        return state.keys().stream()
                .allMatch(key -> key.expiry().filter(clock.instant()::isAfter).isPresent());
    }

    private Optional<String> ending(KeyState state) {
        Instant now = clock.instant();
        return Findings.of(state.keys().stream()
                .flatMap(key -> key.expiry().stream()
                        .filter(end -> !end.isAfter(now.plus(notice)))
                        .map(end -> "The key " + key.name() + " of " + state.source() + " " + Findings.expiry(end, now)
                                + ".")));
    }

    private static String failure(KeyState state) {
        return "The keys of " + state.source() + " cannot be loaded: "
                + state.failure().orElse("no answer yet") + ".";
    }
}
