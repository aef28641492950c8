package org.mcptt.media.detail;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.media.floor.Decisions;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.QueueInfo;
import org.mcptt.protocol.floor.RejectCause;
import org.mcptt.protocol.rtp.RtpPacket;

/** One client's part in a {@link CallJournal}: what the floor decides about it, and its voice. */
public final class LegJournal implements Decisions {
    /** A client repeats a request that has no answer yet (T101), and each repeat is denied again. */
    static final Duration REPEAT_TIME = Duration.ofSeconds(2);
    /** With no floor control, a pause as long as this ends a burst. */
    static final Duration PAUSE = Duration.ofSeconds(1);

    private final CallJournal call;
    private final Identity user;
    private final Instant joined;
    private final RtpReception reception;
    private final EventBudget events;
    private long sent;
    private @Nullable ReceptionReport report;
    private Instant queuedSince;
    private CallJournal.@Nullable Entry burst;
    /** The same with no floor control, and when its first and its latest voice came. */
    private CallJournal.@Nullable Entry freeBurst;

    private long firstVoiceNs;
    private long lastVoiceNs;
    private @Nullable RejectCause lastDenial;
    private Instant repeatsUntil = Instant.MIN;

    LegJournal(CallJournal call, Identity user, Instant joined) {
        this.call = call;
        this.user = user;
        this.joined = joined;
        queuedSince = joined;
        reception = new RtpReception(call.clockRate());
        events = new EventBudget(call.loop(), call::publish);
    }

    public Identity user() {
        return user;
    }

    @Override
    public void granted(int priority) {
        reception.pause();
        endFreeBurst(BurstEnd.SILENCE);
        burst = call.begin(user, priority);
        decided(() -> event("floor-granted").with("priority", priority));
    }

    @Override
    public void ended(BurstEnd why) {
        if (burst != null) {
            Duration length = burst.end(call.now(), why);
            burst = null;
            decided(() -> event("floor-released").with("cause", why).with("duration-ms", length.toMillis()));
        }
    }

    @Override
    public void queued(QueueInfo place) {
        queuedSince = call.now();
        decided(() -> event("floor-queued").with("priority", place.priority()).with("position", place.position()));
    }

    @Override
    public void withdrew() {
        decided(() -> event("floor-released").with("cause", "left-queue"));
    }

    @Override
    public void denied(RejectCause cause) {
        Instant now = call.loop().now();
        if (!cause.equals(lastDenial) || !now.isBefore(repeatsUntil)) {
            decided(() -> event("floor-denied").with("code", cause.code()).with("cause", keywordOf(cause)));
            lastDenial = cause;
            repeatsUntil = now.plus(REPEAT_TIME);
        }
    }

    @Override
    public void revoked(RejectCause cause) {
        decided(() -> event("floor-revoked").with("code", cause.code()).with("cause", BurstEnd.of(cause)));
    }

    /** Voice from the client, whether or not anyone is to hear it. */
    public void received(RtpPacket packet, long arrivalNs) {
        reception.voice(packet.ssrc(), packet.sequence(), packet.timestamp(), packet.marker(), arrivalNs);
    }

    /** RTP from the client that is not voice. */
    public void passedOver(RtpPacket packet) {
        reception.other(packet.ssrc(), packet.sequence());
    }

    /** Its voice has been passed on with no floor control. */
    public void talkedFreely(long arrivalNs) {
        endIfSilent(arrivalNs);
        if (freeBurst == null) {
            freeBurst = call.begin(user, 0);
            firstVoiceNs = arrivalNs;
        }
        lastVoiceNs = arrivalNs;
    }

    /** A voice packet has gone to the client. */
    public void sent() {
        sent++;
    }

    public void reported(ReceptionReport latest) {
        report = latest;
    }

    /** Call it after floor control has let the client go. */
    public void leave(BurstEnd why, long nowNs) {
        endIfSilent(nowNs);
        endFreeBurst(why);
        events.flush();
        call.left(this);
    }

    /** Its place in the queue, for a client that is in it. */
    public CallDetail.Waiting waitingAt(int priority) {
        return new CallDetail.Waiting(user, priority, queuedSince);
    }

    /** No timer watches a burst that has no floor, so its end is found when somebody looks. */
    void endIfSilent(long nowNs) {
        if (nowNs - lastVoiceNs >= PAUSE.toNanos()) {
            endFreeBurst(BurstEnd.SILENCE);
        }
    }

    CallDetail.Leg figures() {
        return new CallDetail.Leg(
                user,
                joined,
                reception.received(),
                reception.lost(),
                reception.jitterMs(),
                sent,
                report == null
                        ? null
                        : new CallDetail.Reported(
                                100.0 * report.fractionLost() / 256, 1000.0 * report.jitter() / call.clockRate()));
    }

    private void endFreeBurst(BurstEnd why) {
        if (freeBurst != null) {
            freeBurst.end(freeBurst.burst().started().plusNanos(lastVoiceNs - firstVoiceNs), why);
            freeBurst = null;
        }
    }

    private void decided(Supplier<Event> event) {
        lastDenial = null;
        events.offer(event);
    }

    private Event event(String kind) {
        return call.event(kind).user(user);
    }

    /** TS 24.380 8.2.6.2. */
    private static String keywordOf(RejectCause denial) {
        return switch (denial.code()) {
            case 1 -> "another-has-permission";
            case 3 -> "only-one-participant";
            case 5 -> "receive-only";
            case 7 -> "queue-full";
            default -> "other";
        };
    }
}
