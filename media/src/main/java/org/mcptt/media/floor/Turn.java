package org.mcptt.media.floor;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.media.FloorOptions;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.RejectCause;

/** One talker's permission to send, with its timers. For an overriding talker it is 'D: Floor Taken' (6.3.6.3). */
final class Turn {
    /** The most that the Duration field holds. */
    private static final int ENDLESS_SECONDS = 0xFFFF;

    private final FloorRequest request;
    /** Whether silence and length end it. */
    private final boolean timed;

    private final int c20;

    /** T1, or T11 for a turn that began by overriding, which keeps its timers when it is left alone (6.3.6.3.9). */
    private final FloorTimer endOfMedia;

    /** T2 or T12. */
    private final FloorTimer stopTalking;

    private final FloorTimer t3;
    private final FloorTimer t20;
    private boolean overriding;
    private @Nullable BurstEnd revokedAs;

    Turn(
            FloorServer server,
            FloorRequest request,
            boolean overriding,
            boolean timed,
            FloorOptions options,
            Mailbox clock) {
        this.request = request;
        this.overriding = overriding;
        this.timed = timed;
        c20 = options.c20();
        String silent = overriding ? "T11 expired" : "T1 expired";
        endOfMedia = new FloorTimer(
                clock, overriding ? options.t11() : options.t1(), () -> server.end(this, BurstEnd.SILENCE, silent));
        stopTalking = new FloorTimer(clock, overriding ? options.t12() : options.t2(), () -> server.tooLong(this));
        t3 = new FloorTimer(clock, options.t3(), () -> server.end(this, BurstEnd.SILENCE, "T3 expired"));
        t20 = new FloorTimer(clock, options.t20(), this::sendGranted);
    }

    FloorRequest request() {
        return request;
    }

    FloorParticipant talker() {
        return request.participant();
    }

    boolean isOverriding() {
        return overriding;
    }

    boolean isRevoked() {
        return revokedAs != null;
    }

    /** Starts it, or starts it afresh. */
    void start(boolean repeatGrant) {
        if (revokedAs != null) {
            finish(revokedAs);
        }
        revokedAs = null;
        sendGranted();
        talker().decisions().granted(request.statedPriority());
        endOfMedia.start(timed ? 1 : 0);
        t20.start(repeatGrant ? c20 - 1 : 0);
    }

    /** Voice from the talker (6.3.4.4.5, 6.3.4.5.3, 6.3.6.3.5). */
    void media() {
        endOfMedia.start(timed ? 1 : 0);
        t20.stop();
        if (timed && !isRevoked() && !stopTalking.running()) {
            stopTalking.start();
        }
    }

    void grantAcknowledged() {
        t20.stop();
    }

    /** Tells the talker how long it may still talk. */
    void sendGranted() {
        int seconds =
                timed ? (int) Math.max(1, stopTalking.left().plusMillis(999).toSeconds()) : ENDLESS_SECONDS;
        talker().grant(
                        this,
                        marked(FloorMessage.of(FloorMessageType.GRANTED)
                                .with(FloorField.DURATION, seconds)
                                .with(FloorField.PRIORITY, request.statedPriority())
                                .with(FloorField.AUDIO_SSRC, talker().audioSsrc())));
    }

    /** 6.3.4.5.2. The talker is heard until T3 expires, unless the turn is stopped first. */
    void revoke(RejectCause cause) {
        stop();

        talker().revoke(marked(FloorMessage.of(FloorMessageType.REVOKE).with(FloorField.REJECT_CAUSE, cause)));
        t3.start();
        if (revokedAs == null) {
            revokedAs = BurstEnd.of(cause);
            talker().decisions().revoked(cause);
        }
    }

    void finish(BurstEnd why) {
        stop();
        talker().decisions().ended(revokedAs == null ? why : revokedAs);
    }

    /** Gives a message about this turn the G bit, while it overrides. */
    FloorMessage marked(FloorMessage message) {
        return overriding ? message.with(FloorField.INDICATOR, FloorIndicator.DUAL_FLOOR) : message;
    }

    void leftAlone() {
        overriding = false;
    }

    private void stop() {
        List.of(endOfMedia, stopTalking, t3, t20).forEach(FloorTimer::stop);
    }
}
