package org.mcptt.server.overview;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BucketsTest {
    @Test
    void slowMeasurementsOfLongAgoAreNotCountedWithTheNextSlowOne() {
        MockClock clock = new MockClock();
        Timer timer = Timer.builder("grant")
                .serviceLevelObjectives(Duration.ofMillis(1), Duration.ofMillis(300))
                .register(new PrometheusMeterRegistry(PrometheusConfig.DEFAULT, new PrometheusRegistry(), clock));
        IntStream.range(0, 50).forEach(n -> timer.record(Duration.ofMillis(400)));
        clock.add(Duration.ofMinutes(10));
        Buckets earlier = Buckets.of(List.of(timer));

        timer.record(Duration.ofMillis(400));

        assertThat(Buckets.of(List.of(timer)).since(earlier)).hasToString("[[300.0,300.0,1]]");
    }
}
