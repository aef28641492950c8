package org.mcptt.server;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.mcptt.media.NettyMediaPlane;
import org.mcptt.persistence.Database;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.CallDetailJson;
import org.mcptt.server.listing.CallExport;
import org.mcptt.server.listing.CallListing;
import org.mcptt.server.listing.CallView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes what the routes of calls need. */
@Dependent
public class CallWiring {
    private static final Logger LOG = LoggerFactory.getLogger(CallWiring.class);
    private static final String DETAIL = "call-detail";

    @Produces
    @Singleton
    static CallListing callListing(Functions functions, Database database) {
        return new CallListing(functions.groups()::calls, database.callRecords());
    }

    @Produces
    @Singleton
    static CallView callView(CallListing calls, Everywhere everywhere) {
        return new CallView(
                calls,
                id -> everywhere.ask(DETAIL, TextNode.valueOf(id)).stream()
                        .filter(answer -> answer.has("legs"))
                        .findFirst());
    }

    @Produces
    @Singleton
    static CallExport callExport(CallListing calls) {
        return new CallExport(calls);
    }

    void start(@Observes Starting starting, Everywhere everywhere, NettyMediaPlane media, Database database) {
        everywhere.answer(
                DETAIL,
                id -> Answers.await(media.detail(id.asText()))
                        .map(CallDetailJson::of)
                        .orElseGet(JsonNodeFactory.instance::objectNode));
        database.callRecords().indexOlderRecords().whenComplete((count, failure) -> {
            if (failure != null) {
                LOG.warn(
                        "Some older call records cannot be found by user until the next start: {}", failure.toString());
            } else if (count > 0) {
                LOG.info("{} older call records can now be found by user", count);
            }
        });
    }
}
