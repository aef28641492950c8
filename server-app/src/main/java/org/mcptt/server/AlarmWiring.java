package org.mcptt.server;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import org.mcptt.persistence.Database;
import org.mcptt.persistence.JournalledEmergencies;
import org.mcptt.server.alarm.Alarm;
import org.mcptt.server.alarm.Alarms;

/** Makes the alarms, each with its condition. */
@Dependent
public class AlarmWiring {
    @Produces
    @Singleton
    static Alarms alarms(Database database, JournalledEmergencies emergencies, MeterRegistry metrics) {
        Alarms alarms = new Alarms(InstantSource.system(), metrics);
        alarms.watch(Alarm.DATABASE, () -> !database.healthy() || emergencies.isJournalling());
        alarms.watch(Alarm.JOURNAL, emergencies::isAtRisk);
        return alarms;
    }
}
