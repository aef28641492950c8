package org.mcptt.server.alarm;

import java.util.Optional;

import java.util.function.DoubleSupplier;

/** The alarms of media.ports. */
public final class PortAlarms {
    /** Above the three quarters that pre-established sessions may hold. */
    static final double LOW = 0.8;

    private final String range;
    private final int usable;
    private final DoubleSupplier held;

    /** Ports go in pairs that start at an even one. */
    public PortAlarms(int first, int last, DoubleSupplier held) {
        this.held = held;
        range = first + "-" + last;
        usable = (last - (first + first % 2) + 1) / 2 * 2;
    }

    public void watch(Alarms alarms) {
        alarms.diagnose(Alarm.MEDIA_PORTS_LOW, () -> use(LOW * usable, usable));
        alarms.diagnose(Alarm.MEDIA_PORTS_EXHAUSTED, () -> use(usable, Double.MAX_VALUE));
    }

    private Optional<String> use(double from, double below) {
        int count = (int) held.getAsDouble();
        return count >= from && count < below ? Optional.of(count + " of the " + usable + " ports of " + range + " are in use.") : Optional.empty();
    }
}
