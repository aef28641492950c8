package org.mcptt.server.alarm;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mcptt.media.PortUse;

/**
 * The alarms of the media ports.
 *
 * @param range as media.ports has it
 */
public record PortAlarms(String range, Supplier<PortUse> ports) {
    public void watch(Alarms alarms) {
        // A fifth, since pre-established sessions may hold three quarters while all is well.
        alarms.diagnose(Alarm.MEDIA_PORTS_LOW, () -> when(use -> use.free() > 0 && use.free() <= use.total() / 5));
        alarms.diagnose(Alarm.MEDIA_PORTS_EXHAUSTED, () -> when(use -> use.free() == 0));
    }

    private Optional<String> when(Predicate<PortUse> scarce) {
        return Optional.of(ports.get())
                .filter(scarce)
                .map(use ->
                        (use.total() - use.free()) + " of the " + use.total() + " ports of " + range + " are in use.");
    }
}
