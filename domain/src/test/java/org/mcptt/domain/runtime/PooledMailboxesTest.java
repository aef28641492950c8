package org.mcptt.domain.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.Mcptt;

class PooledMailboxesTest {
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final PooledMailboxes mailboxes = new PooledMailboxes(4, metrics);
    private final Mailbox mailbox = mailboxes.create("test");

    @AfterEach
    void close() {
        mailboxes.close();
    }

    private static void drain(Mailbox of) throws Exception {
        CompletableFuture.runAsync(() -> {}, of).get(30, TimeUnit.SECONDS);
    }

    @Test
    void tasksRunOneAtATimeAndInOrder() throws Exception {
        List<Integer> seen = new ArrayList<>();
        IntStream.range(0, 20_000).forEach(number -> mailbox.execute(() -> seen.add(number)));
        drain(mailbox);

        assertThat(seen).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    }

    @Test
    void aTaskThatFailsIsCountedAndTheNextOneRuns() throws Exception {
        mailbox.execute(() -> {
            throw new IllegalStateException("on purpose");
        });
        drain(mailbox);

        assertThat(metrics.get("mcptt.task.failures").counter().count()).isEqualTo(1);
    }

    @Test
    void aTimerThatIsAlreadyDueCanStillBeCancelled() throws Exception {
        AtomicBoolean fired = new AtomicBoolean();
        CompletableFuture.runAsync(
                        () -> {
                            Timeout timeout = mailbox.schedule(Duration.ZERO, () -> fired.set(true));
                            CompletableFuture<Void> later = new CompletableFuture<>();
                            mailboxes.create("other").schedule(Duration.ofMillis(1), () -> later.complete(null));
                            later.join();
                            timeout.cancel();
                        },
                        mailbox)
                .get(30, TimeUnit.SECONDS);
        drain(mailbox);

        assertThat(fired).isFalse();
    }

    @Test
    void theLongestExpiryDoesNotFireAtOnceAndLeavesNothingWhenCancelled() {
        Timeout timeout = mailbox.schedule(Duration.ofSeconds(Mcptt.FOR_EVER), () -> {});
        assertThat(mailboxes.timers()).isEqualTo(1);

        timeout.cancel();
        assertThat(mailboxes.timers()).isZero();
    }
}
