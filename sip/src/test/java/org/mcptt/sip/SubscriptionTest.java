package org.mcptt.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.sip.Examples.SERVICE;
import static org.mcptt.sip.Examples.text;

import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.domain.session.Watcher;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.IncomingSubscribe;
import org.mcptt.sip.usage.Notification;

class SubscriptionTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final Peer peer = RIG.peer();
    private final Conversation dialog = peer.converse();
    private final Inbox<String> cancellations = new Inbox<>();

    private Watcher<Notification> subscribe(long asked, long granted) {
        dialog.send("SUBSCRIBE", "Event", "presence;id=4", "Expires", String.valueOf(asked));
        AtomicReference<Watcher<Notification>> subscriber = new AtomicReference<>();
        RIG.incoming.next(IncomingSubscribe.class).bind(granted, watcher -> {
            subscriber.set(watcher);
            return () -> cancellations.add("cancelled");
        });
        return subscriber.get();
    }

    private Watcher<Notification> active(long seconds) {
        Watcher<Notification> watcher = subscribe(seconds, Mcptt.FOR_EVER);
        watcher.show(state("a"));
        assertThat(dialog.enter(peer.expect(200)).header("Expires")).isEqualTo(String.valueOf(seconds));
        expectNotify("active;expires=" + seconds, "a1").respond(200);
        return watcher;
    }

    private static Notification state(String name) {
        return new Notification(
                SipHeaders.of("P-Asserted-Identity", "<" + SERVICE + ">"), number -> text(name + number));
    }

    private Received expectNotify(String subscriptionState, String body) {
        Received notify = peer.expect("NOTIFY");
        assertThat(notify.header("Event")).isEqualTo("presence;id=4");
        assertThat(notify.header("Subscription-State")).isEqualTo(subscriptionState);
        assertThat(notify.header("P-Asserted-Identity")).isEqualTo("<" + SERVICE + ">");
        assertThat(notify.message().body()).asString(UTF_8).isEqualTo(body);
        return notify;
    }

    private void refresh(long seconds) {
        dialog.send("SUBSCRIBE", "Event", "presence;id=4", "Expires", String.valueOf(seconds));
    }

    @Test
    void lastsUntilFurtherNoticeAndEndsOnUnsubscribing() {
        active(Mcptt.FOR_EVER);
        RIG.clock.advanceSeconds(Integer.MAX_VALUE + 1L);
        refresh(Mcptt.FOR_EVER);
        assertThat(peer.expect(200).header("Expires")).isEqualTo("4294967295");
        expectNotify("active;expires=4294967295", "a2").respond(200);
        assertThat(cancellations.rest()).isEmpty();

        refresh(0);
        assertThat(peer.expect(200).header("Expires")).isEqualTo("0");
        expectNotify("terminated;reason=timeout", "a3").respond(200);
        cancellations.next();
        refresh(60);
        peer.expect(481);
    }

    @Test
    void expiresUnlessRefreshed() {
        Watcher<Notification> watcher = active(60);
        RIG.clock.advanceSeconds(50);
        refresh(3600);
        assertThat(peer.expect(200).header("Expires")).isEqualTo("60");
        expectNotify("active;expires=60", "a2").respond(200);
        RIG.clock.advanceSeconds(50);
        watcher.show(state("b"));
        expectNotify("active;expires=10", "b3").respond(200);
        RIG.clock.advanceSeconds(10);
        expectNotify("terminated;reason=timeout", "").respond(200);
        cancellations.next();
    }

    @Test
    void aFetchGetsOneNotify() {
        subscribe(0, 0).show(state("a"));
        assertThat(peer.expect(200).header("Expires")).isEqualTo("0");
        expectNotify("terminated;reason=timeout", "a1").respond(200);
        cancellations.next();
    }

    @Test
    void onlyTheLatestOfTheWaitingStatesIsSent() {
        Watcher<Notification> watcher = active(60);
        dialog.expectSilence();
        watcher.show(state("b"));
        Received underWay = expectNotify("active;expires=60", "b2");
        watcher.show(state("c"));
        watcher.show(state("d"));
        watcher.end();
        dialog.expectSilence();
        underWay.respond(200);
        expectNotify("terminated;reason=noresource", "d3").respond(200);
    }

    @Test
    void a481ToNotifyEndsItAndAPassingFailureDoesNot() {
        Watcher<Notification> watcher = active(60);
        watcher.show(state("b"));
        peer.expect("NOTIFY").respond(500);
        watcher.show(state("c"));
        peer.expect("NOTIFY").respond(481);
        cancellations.next();
        watcher.show(state("d"));
        dialog.expectSilence();
    }

    @Test
    void aSubscriberThatHasGoneIsForgotten() {
        active(Mcptt.FOR_EVER).show(state("b"));
        peer.expect("NOTIFY");
        cancellations.next();
    }

    @Test
    void isRefusedWithMinExpires() {
        subscribe(60, 60).refuse(Refusal.of(423).withHeader("Min-Expires", "4294967295"));
        assertThat(peer.expect(423).header("Min-Expires")).isEqualTo("4294967295");
    }

    @Test
    void otherRequestsInItsDialogAreRefusedAndItGoesOn() {
        Watcher<Notification> watcher = active(60);
        dialog.send("SUBSCRIBE", "Event", "conference");
        peer.expect(489);
        dialog.send("SUBSCRIBE", "Event", "presence;id=4", "Expires", "soon");
        peer.expect(400);
        dialog.send("BYE");
        peer.expect(405);
        watcher.end();
        expectNotify("terminated;reason=noresource", "").respond(200);
    }
}
