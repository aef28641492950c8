package org.restcomm.commons.statistics.reporter;

import com.codahale.metrics.MetricRegistry;
import java.util.concurrent.TimeUnit;

/** The engine calls a class of this name, whose original sends usage figures to its vendor. This one sends nothing. */
public final class RestcommStatsReporter {
    private RestcommStatsReporter() {}

    public static RestcommStatsReporter getRestcommStatsReporter() {
        return new RestcommStatsReporter();
    }

    public static MetricRegistry getMetricRegistry() {
        return new MetricRegistry();
    }

    public void start(long period, TimeUnit unit) {}

    public void stop() {}
}
