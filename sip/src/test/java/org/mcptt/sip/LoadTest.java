package org.mcptt.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.sip.Examples.NO_HEADERS;
import static org.mcptt.sip.Examples.PEER_SDP;
import static org.mcptt.sip.Examples.acceptance;
import static org.mcptt.sip.Examples.body;
import static org.mcptt.sip.Examples.largeInvitation;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.session.Leg;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.sip.usage.IncomingInvite;
import org.mcptt.sip.usage.IncomingRequest;

/** Many transactions and calls. The rig then checks that nothing is left of them. */
@Isolated
class LoadTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private static final int AT_ONCE = 50;

    private final Peer peer = RIG.peer();
    private final Semaphore window = new Semaphore(AT_ONCE);

    private void repeat(int times, Runnable start) throws InterruptedException {
        for (int i = 0; i < times; i++) {
            assertThat(window.tryAcquire(Inbox.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            start.run();
        }
        await().atMost(Inbox.PATIENCE).until(() -> window.availablePermits() == AT_ONCE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aByeStraightAfterItsAckAlwaysFindsItsCall(boolean tcp) throws IOException, InterruptedException {
        if (tcp) {
            peer.connected();
        }
        Procedure procedure = new Procedure();
        RIG.servlet = invite -> ((IncomingInvite) invite).bind(caller -> {
            caller.accept(acceptance());
            return procedure;
        });
        Map<String, Conversation> dialogs = new ConcurrentHashMap<>();
        Queue<Integer> byes = new ConcurrentLinkedQueue<>();
        peer.handle(response -> {
            if (response.message().method().equals("INVITE")) {
                Conversation dialog = dialogs.remove(response.header("Call-ID"));
                dialog.ack(dialog.enter(response));
                dialog.send("BYE");
            } else {
                byes.add(response.message().status());
                window.release();
            }
        });
        repeat(1000, () -> {
            Conversation dialog = peer.converse();
            dialogs.put(dialog.callId, dialog);
            dialog.invite();
        });
        assertThat(byes).hasSize(1000).containsOnly(200);
        IntStream.range(0, 1000).forEach(i -> procedure.expectRelease());
    }

    @Test
    void singleRequestsLeaveNothingBehind() throws InterruptedException {
        RIG.servlet = request -> ((IncomingRequest) request).accept(NO_HEADERS, Bodies.NONE);
        Queue<Integer> statuses = new ConcurrentLinkedQueue<>();
        peer.handle(response -> {
            statuses.add(response.message().status());
            window.release();
        });
        for (String method : List.of("REGISTER", "PUBLISH", "MESSAGE")) {
            repeat(1000, () -> peer.converse().send(method, "Event", "presence"));
        }
        assertThat(statuses).hasSize(3000).containsOnly(200);
    }

    @Test
    void invitationsSentAsTheConnectionClosesArriveOnceOrAreReportedAsFailed() throws IOException {
        peer.listening();
        Set<String> arrived = ConcurrentHashMap.newKeySet();
        peer.handle(request -> {
            if (request.message().method().equals("INVITE")) {
                arrived.add(request.header("Call-ID"));
                request.respond(200, NO_HEADERS, body(PEER_SDP));
            } else if (request.message().method().equals("BYE")) {
                request.respond(200);
            }
        });
        int accepted = 0;
        for (int round = 0; round < 20; round++) {
            peer.dropConnections();
            Procedure group = new Procedure();
            List<Leg> members = IntStream.range(0, 100)
                    .mapToObj(i -> RIG.client().invite(peer.uri(), largeInvitation(), group))
                    .toList();
            for (int i = 0; i < members.size(); i++) {
                if (group.heard.next() instanceof Refusal refusal) {
                    assertThat(refusal.status()).isEqualTo(503);
                } else {
                    accepted++;
                }
            }
            members.forEach(Leg::release);
        }
        assertThat(arrived).hasSize(accepted).hasSizeGreaterThan(1000);
        assertThat(peer.copies.rest()).noneMatch(copy -> copy.message().method().equals("INVITE"));
        await().atMost(Inbox.PATIENCE).until(() -> RIG.gauge("sessions") == 0);
    }
}
