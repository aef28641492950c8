package org.mcptt.server;

import org.mcptt.server.access.ChangeLog;
import org.mcptt.persistence.Database;
import jakarta.enterprise.context.Dependent;
import java.time.InstantSource;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Makes what signs people in, and logs what they change. */
@Dependent
public class AccessWiring {
    @Produces
    @Singleton
    static ChangeLog changeLog(Database database, MeterRegistry metrics) {
        return new ChangeLog(database.changes(), InstantSource.system(), metrics);
    }
}
