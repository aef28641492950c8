package org.mcptt.server;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;

/** The one registry of the server. */
final class Metrics {
    /** For the counters that are looked up by name and labels, and so bring no help text. */
    private static final Map<String, String> HELP = Map.of(
            "mcptt.location.messages", "Location messages to clients",
            "mcptt.media.packets", "Voice packets",
            "mcptt.sip.dropped", "SIP messages dropped",
            "mcptt.sip.refusals", "SIP requests refused");

    private Metrics() {}

    /** A registry in which every name starts with mcptt, those of libraries too. */
    static PrometheusMeterRegistry registry() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public Meter.Id map(Meter.Id id) {
                String name = id.getName();
                if (id.getDescription() == null && HELP.containsKey(name)) {
                    return new Meter.Id(name, Tags.of(id.getTags()), id.getBaseUnit(), HELP.get(name), id.getType());
                }
                return name.startsWith("mcptt.") || name.startsWith("mcptt_") ? id : id.withName("mcptt." + name);
            }
        });
        return registry;
    }

    /** Adds the JVM's own meters, until the result is closed. */
    static AutoCloseable watchJvm(MeterRegistry registry) {
        JvmGcMetrics collections = new JvmGcMetrics();
        List.of(
                        collections,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new FileDescriptorMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        return collections;
    }
}
