package org.mcptt.server;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.mcptt.persistence.Database;
import org.mcptt.server.listing.CallListing;

/** Makes what the routes of calls need. */
@Dependent
public class CallWiring {
    @Produces
    @Singleton
    static CallListing callListing(Functions functions, Database database) {
        return new CallListing(functions.groups()::calls, database.callRecords());
    }
}
