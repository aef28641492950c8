package org.mcptt.media.detail;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.Identity;

class CallDetailsTest {
    private static final CallDetail.Leg LEG =
            new CallDetail.Leg(Identity.of("sip:alice@example.org"), Instant.EPOCH, 0, 0, 0, 0, null);

    private final CallDetails details = new CallDetails();

    private static CallDetail withLegs(int count) {
        return new CallDetail(List.of(), List.of(), Collections.nCopies(count, LEG));
    }

    private Optional<Integer> legsOf(String id) {
        return details.of(id)
                .toCompletableFuture()
                .join()
                .map(detail -> detail.legs().size());
    }

    @Test
    void theOldestEndedCallMakesRoomButNoRunningOne() {
        details.started("running", () -> CompletableFuture.completedFuture(withLegs(2)));
        IntStream.rangeClosed(0, CallDetails.MAX_ENDED).forEach(i -> details.ended("call " + i, withLegs(1)));

        assertThat(legsOf("call 0")).isEmpty();
        assertThat(legsOf("call 1")).contains(1);
        assertThat(legsOf("running")).contains(2);
    }

    @Test
    void largeCallsMakeRoomSooner() {
        List.of("a", "b", "c").forEach(id -> details.ended(id, withLegs(CallDetails.MAX_ENTRIES / 2)));

        assertThat(legsOf("a")).isEmpty();
        assertThat(legsOf("b")).isPresent();
    }
}
