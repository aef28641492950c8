package org.mcptt.server.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.event.Event;

class AlarmsTest {
    private Instant now = Instant.EPOCH;
    private boolean away;

    @Test
    void anAlarmIsRaisedForAsLongAsItsConditionHolds() {
        MeterRegistry metrics = new SimpleMeterRegistry();
        Alarms alarms = new Alarms(() -> now, metrics);
        alarms.watch(Alarm.DATABASE, () -> away);
        alarms.watch(Alarm.JOURNAL, () -> false);
        Gauge gauge = metrics.get("mcptt.alarm").tag("id", "database").gauge();
        assertThat(alarms.check()).isEmpty();

        away = true;
        alarms.check();
        now = now.plusSeconds(9);

        assertThat(alarms.check()).isEqualTo(Map.of(Alarm.DATABASE, Instant.EPOCH));
        assertThat(gauge.value()).isEqualTo(1);

        away = false;

        assertThat(alarms.check()).isEmpty();
        assertThat(gauge.value()).isZero();
    }

    private List<String> run(Alarms alarms, boolean condition, int seconds) throws Exception {
        List<String> events = new ArrayList<>();
        AutoCloseable listening = Event.listen(
                event -> events.add(event.kind() + " " + event.details().get("id")));
        try (listening) {
            away = condition;
            for (int second = 0; second < seconds; second++) {
                alarms.check();
                now = now.plusSeconds(1);
            }
        }
        return events;
    }

    @Test
    void aConditionThatComesAndGoesNeitherRaisesNorClears() throws Exception {
        Alarms alarms = new Alarms(() -> now, new SimpleMeterRegistry());
        alarms.watch(Alarm.CORE_LINK, () -> away);
        for (int flap = 0; flap < 5; flap++) {
            assertThat(run(alarms, true, 2)).isEmpty();
            assertThat(run(alarms, false, 1)).isEmpty();
        }
        Instant onset = now;
        assertThat(run(alarms, true, 3)).containsExactly("alarm-raised core-link");
        for (int flap = 0; flap < 5; flap++) {
            assertThat(run(alarms, false, 5)).isEmpty();
            assertThat(run(alarms, true, 1)).isEmpty();
        }
        assertThat(alarms.check()).isEqualTo(Map.of(Alarm.CORE_LINK, onset));
        assertThat(run(alarms, false, 6)).containsExactly("alarm-cleared core-link");
    }

    @Test
    void aConditionThatFailsStopsNoOther() {
        Alarms alarms = new Alarms(() -> now, new SimpleMeterRegistry());
        alarms.watch(Alarm.DATABASE, () -> {
            throw new IllegalStateException("on purpose");
        });
        alarms.watch(Alarm.JOURNAL, () -> true);

        assertThat(alarms.check()).containsOnlyKeys(Alarm.JOURNAL);
    }
}
