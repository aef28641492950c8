package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.mcptt.media.detail.CallDetail;
import org.mcptt.media.floor.BurstEnd;

/** What the media plane knows of a call, in the form that one node gives another. */
public final class CallDetailJson {
    private CallDetailJson() {}

    /** The queue and the bursts are as the API has them. Each leg has its user, when it joined, and its media. */
    public static ObjectNode of(CallDetail detail) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode queue = json.putArray("queue");
        for (CallDetail.Waiting waiting : detail.queue()) {
            queue.addObject()
                    .put("user", waiting.user().toString())
                    .put("priority", waiting.priority())
                    .put("since", Times.text(waiting.since()));
        }
        ArrayNode bursts = json.putArray("bursts");
        for (CallDetail.Burst burst : detail.bursts()) {
            BurstEnd end = burst.end();
            bursts.addObject()
                    .put("user", burst.user().toString())
                    .put("priority", burst.priority())
                    .put("started", Times.text(burst.started()))
                    .put("ended", Times.text(burst.ended()))
                    .put("end", end == null ? null : end.keyword());
        }
        ArrayNode legs = json.putArray("legs");
        for (CallDetail.Leg leg : detail.legs()) {
            CallDetail.Reported reported = leg.reported();
            legs.addObject()
                    .put("user", leg.user().toString())
                    .put("joined", leg.joined().toEpochMilli())
                    .putObject("media")
                    .put("received", leg.received())
                    .put("lost", leg.lost())
                    .put("loss-percent", rounded(leg.lossPercent()))
                    .put("jitter-ms", rounded(leg.jitterMs()))
                    .put("sent", leg.sent())
                    .put(
                            "reported-loss-percent",
                            reported == null ? null : Double.valueOf(rounded(reported.lossPercent())))
                    .put("reported-jitter-ms", reported == null ? null : Double.valueOf(rounded(reported.jitterMs())));
        }
        return json;
    }

    private static double rounded(double figure) {
        return Math.round(figure * 100) / 100.0;
    }
}
