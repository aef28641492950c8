package org.mcptt.lab.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class MetricsTest {
    private final Metrics metrics = new Metrics("""
            # HELP mcptt_calls 7
            mcptt_calls{type="chat",name="a} 9"} 2.0
            mcptt_calls{type="prearranged"} 1.0E1
            mcptt_calls_total 99.0
            """);

    @Test
    void aMetricIsSummedOverItsLabels() {
        assertThat(metrics.sum("mcptt_calls")).isEqualTo(12);
    }

    @Test
    void anAbsentMetricIsNotTakenForZero() {
        assertThatThrownBy(() -> metrics.sum("mcptt_call")).hasMessage("/metrics has no mcptt_call");
    }
}
