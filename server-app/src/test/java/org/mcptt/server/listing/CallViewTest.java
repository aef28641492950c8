package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.listing.CallRecords.ALICE;
import static org.mcptt.server.listing.CallRecords.NOON;
import static org.mcptt.server.listing.CallRecords.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.media.detail.CallDetail;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.server.http.Description;

class CallViewTest {
    private final CallRecords records = new CallRecords();

    private static CallRecord.LegRecord leg(@Nullable Instant joined) {
        return new CallRecord.LegRecord(ALICE, null, true, joined, null, 200, "");
    }

    private static CallDetail.Leg figures(Instant joined, long received) {
        return new CallDetail.Leg(ALICE, joined, received, 1, 1.23456, 7, null);
    }

    private JsonNode view(CallDetail.Leg... legs) {
        CallDetail detail = new CallDetail(
                List.of(new CallDetail.Waiting(ALICE, 5, NOON)),
                List.of(
                        new CallDetail.Burst(ALICE, 0, NOON, NOON, BurstEnd.PRE_EMPTED),
                        new CallDetail.Burst(ALICE, 0, NOON, null, null)),
                List.of(legs));
        return new CallView(records.listing(), id -> Optional.of(CallDetailJson.of(detail)))
                .of("a")
                .orElseThrow();
    }

    @Test
    void aCallHasTheKeysOfItsDescription() throws IOException {
        records.add(call("a", leg(NOON)));

        JsonNode call = view(figures(NOON, 2));

        assertThat(call.at("/legs/0/media")).hasToString("""
            {"received":2,"lost":1,"loss-percent":33.33,"jitter-ms":1.23,"sent":7,"reported-loss-percent":null,"reported-jitter-ms":null}""");
        assertThat(call.get("bursts").findValuesAsText("end")).containsExactly("pre-empted", "null");
        Described.assertKeysAreThoseOf("LegMedia", call.at("/legs/0/media"));
        Described.assertKeysAreThoseOf("TalkBurst", call.at("/bursts/0"));
        Described.assertKeysAreThoseOf("QueuedRequest", call.at("/queue/0"));
        assertThat(Description.read().at("/components/schemas/TalkBurst/properties/end/enum"))
                .map(JsonNode::textValue)
                .containsAll(Stream.of(BurstEnd.values()).map(BurstEnd::keyword).toList());
    }

    @Test
    void eachOfAUsersLegsGetsItsOwnFiguresThoughSomeAreNoLongerKept() {
        records.add(call(
                "a",
                leg(NOON.plusSeconds(9)),
                leg(null),
                leg(NOON),
                leg(NOON.plusSeconds(5)),
                leg(NOON.plusSeconds(9))));

        JsonNode call = view(
                figures(NOON.minusNanos(1), 10),
                figures(NOON.plusSeconds(8), 20),
                figures(NOON.plusSeconds(9), 30),
                figures(NOON.plusSeconds(10), 40));

        assertThat(call.get("legs"))
                .map(leg -> leg.required("media").path("received").asInt(-1))
                .containsExactly(20, -1, 10, -1, 30);
    }

    @Test
    void anOldCallSaysThatItsDetailIsGoneAndAnUnknownOneIsNotFound() {
        records.add(call("a", leg(NOON)));
        CallView view = new CallView(records.listing(), id -> Optional.empty());

        assertThat(Stream.of("/detail", "/queue", "/bursts", "/legs/0/media")
                        .map(key -> view.of("a").orElseThrow().at(key).toString()))
                .containsExactly("false", "[]", "[]", "null");
        assertThat(view.of("b")).isEmpty();
    }

    @Test
    void aCallThatHasJustEndedIsFoundOnceItsRecordIsWritten() {
        records.onRead = () -> records.onRead = () -> records.add(call("a"));

        assertThat(view().get("state").asText()).isEqualTo("ended");
    }
}
