package org.mcptt.media.floor;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.media.FloorOptions;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorSource;
import org.mcptt.protocol.floor.QueueInfo;
import org.mcptt.protocol.floor.RejectCause;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The floor control server towards one participant (TS 24.380 6.3.5). */
public final class FloorParticipant {
    private static final Logger LOG = LoggerFactory.getLogger(FloorParticipant.class);

    private final FloorServer server;
    private final CallKind kind;
    private final Identity id;

    private final FloorOptions options;
    private final Consumer<FloorMessage> out;
    private final Decisions decisions;
    private final FloorTimer t8;

    /** Ends the revoking of a client that has stopped sending without a Floor Release. */
    private final FloorTimer silence;

    /** Repeats an unacknowledged Floor Taken, which no timer of the specification does. */
    private final FloorTimer takenRepeat;

    private ParticipantState state = ParticipantState.START_STOP;
    private FloorTerms terms;
    private boolean multiTalker;
    private long audioSsrc;
    private boolean audioSsrcSeen;
    private FloorMessage revocation = FloorMessage.of(FloorMessageType.REVOKE);
    private FloorMessage announcement = FloorMessage.of(FloorMessageType.IDLE);
    private @Nullable QueueInfo lastPlace;

    /** Its latest turn, which counts while it holds the floor. */
    private @Nullable Turn turn;

    /** The kind of call, and its own right to the floor, as they were at the last message to it. */
    private int toldIndicator;

    private boolean toldOnlyListens;

    FloorParticipant(
            FloorServer server,
            CallKind kind,
            Arrival arrival,
            FloorOptions options,
            Mailbox clock,
            Consumer<FloorMessage> out,
            Decisions decisions) {
        this.server = server;
        this.kind = kind;
        this.id = arrival.id();
        this.multiTalker = arrival.multiTalker();
        this.terms = arrival.terms();
        this.audioSsrc = arrival.audioSsrc();
        this.options = options;
        this.out = out;
        this.decisions = decisions;
        t8 = new FloorTimer(clock, options.t8(), this::sendRevoke);
        silence = new FloorTimer(clock, options.t1(), () -> enterNotPermitted("media stopped"));
        takenRepeat = new FloorTimer(clock, options.t20(), () -> send(announcement));
    }

    public ParticipantState state() {
        return state;
    }

    public boolean holdsFloor() {
        return state == ParticipantState.PERMITTED || state == ParticipantState.PENDING_FLOOR_REVOKE;
    }

    /** Acts on a message from the client; false if the server has no procedure for it. */
    public boolean receive(FloorMessage message) {
        if (state == ParticipantState.RELEASING) {
            return false;
        }
        switch (message.type()) {
            case REQUEST -> request(message);
            case RELEASE -> release(message);
            case QUEUE_POSITION_REQUEST -> sendPlace(server.placeOf(this));
            case ACK -> message.get(FloorField.MESSAGE_TYPE).ifPresent(this::acknowledged);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Acts on a voice packet from the client; true if it is to be forwarded. */
    public boolean media() {
        if (holdsFloor() && turn != null) {
            turn.media();
            return true;
        }
        if (state != ParticipantState.RELEASING) {
            if (state != ParticipantState.NOT_PERMITTED_BUT_SENDS_MEDIA) {
                enterRevoking(
                        ParticipantState.NOT_PERMITTED_BUT_SENDS_MEDIA,
                        FloorMessage.of(FloorMessageType.REVOKE)
                                .with(FloorField.REJECT_CAUSE, RejectCause.REVOKE_NO_PERMISSION));
                decisions.revoked(RejectCause.REVOKE_NO_PERMISSION);
            }
            silence.start();
        }
        return false;
    }

    /**
     * Notes the SSRC that the client chose for itself, as those of early releases do, so that Floor Taken names the one
     * that listeners will see. Where several may talk, a turn keeps the SSRC that was announced.
     */
    public void usesAudioSsrc(long ssrc) {
        audioSsrcSeen = true;
        if (!server.isShared()) {
            adopt(ssrc);
        }
    }

    /**
     * Takes the implicit request of a re-INVITE.
     *
     * @param ssrc mc_ssrc in the answer
     */
    public void upgrade(long ssrc) {
        if (state == ParticipantState.RELEASING) {
            return;
        }
        if (!holdsFloor()) {
            enterNotPermitted("implicit request");
            adopt(ssrc);
        }
        server.upgrade(this);
    }

    /** The SSRC in the header of its Floor Request is the best guess, but only until its voice has shown the real one. */
    public void asksWithSsrc(long ssrc) {
        if (!audioSsrcSeen && !holdsFloor()) {
            adopt(ssrc);
        }
    }

    private void adopt(long ssrc) {
        if (ssrc != audioSsrc && ssrc != 0 && !server.audioSsrcInUse(ssrc)) {
            audioSsrc = ssrc;
        }
    }

    /** Applies a new offer or answer. A client that can no longer talk loses its turn, or its place in the queue. */
    public void renegotiate(FloorTerms changed) {
        boolean stoppedQueueing = terms.queueing() && !changed.queueing();
        terms = changed;
        if (!changed.mayTalk() && holdsFloor()) {
            server.withdraw(this, BurstEnd.ON_HOLD);
        } else if ((!changed.mayTalk() || stoppedQueueing)
                && server.placeOf(this).position() != QueueInfo.NOT_QUEUED) {
            server.withdraw(this, BurstEnd.ON_HOLD);
            deny(changed.mayTalk() ? RejectCause.DENY_ANOTHER_HAS_PERMISSION : RejectCause.DENY_RECEIVE_ONLY);
        }
    }

    /** Applies a change to its entry in the group. A turn that goes on keeps the priority at which it was granted. */
    public void changeRights(FloorTerms changed, boolean mayTalkAlongside) {
        if (state != ParticipantState.RELEASING) {
            terms = changed;
            multiTalker = mayTalkAlongside;
            server.rightsChanged(this);
        }
    }

    /** Says again where the floor stands, for a client that could not be reached until now. */
    public void remind() {
        switch (state) {
            case PERMITTED -> server.turnOf(this).ifPresent(Turn::sendGranted);
            case PENDING_FLOOR_REVOKE -> sendRevoke();
            case START_STOP, RELEASING -> {}
            default -> {
                server.tell(this);
                if (server.placeOf(this).position() != QueueInfo.NOT_QUEUED) {
                    repeatPlace();
                }
            }
        }
    }

    public void leave() {
        if (state != ParticipantState.RELEASING) {
            released();
            server.leave(this);
        }
    }

    private void request(FloorMessage message) {
        if (holdsFloor()) {
            remind();
            return;
        }
        enterNotPermitted("floor request");
        int priority = Math.min(message.get(FloorField.PRIORITY).orElse(0), terms.maxPriority());
        server.request(new FloorRequest(this, priority), true);
    }

    private void release(FloorMessage message) {
        if (message.ackRequired()) {
            out.accept(message.acknowledgement(FloorSource.CONTROLLING_FUNCTION));
        }
        boolean held = holdsFloor();
        lastPlace = null;
        server.withdraw(this, BurstEnd.RELEASED);
        if (!held) {
            enterNotPermitted("floor release");
            server.tell(this);
        }
    }

    private void acknowledged(int subtype) {
        if (subtype == FloorMessageType.GRANTED.subtype() && state == ParticipantState.PERMITTED) {
            server.turnOf(this).ifPresent(Turn::grantAcknowledged);
        } else if (subtype == FloorMessageType.TAKEN.subtype()) {
            takenRepeat.stop();
        }
    }

    Identity id() {
        return id;
    }

    Decisions decisions() {
        return decisions;
    }

    FloorTerms terms() {
        return terms;
    }

    /** The one that Floor Granted and Floor Taken name. */
    public long audioSsrc() {
        return audioSsrc;
    }

    boolean isMultiTalker() {
        return multiTalker;
    }

    boolean inEmergency() {
        return kind.inEmergency(id);
    }

    boolean mayTalk() {
        return terms.mayTalk() && !kind.onlyListens(id);
    }

    void remindIfOutdated() {
        if (toldIndicator != kind.indicator() || toldOnlyListens != kind.onlyListens(id)) {
            remind();
        }
    }

    void grant(Turn granting, FloorMessage granted) {
        turn = granting;
        lastPlace = null;
        takenRepeat.stop();
        enter(ParticipantState.PERMITTED, "floor granted");
        send(granted);
    }

    void deny(RejectCause cause) {
        lastPlace = null;
        send(FloorMessage.of(FloorMessageType.DENY).with(FloorField.REJECT_CAUSE, cause));
        decisions.denied(cause);
    }

    void revoke(FloorMessage revoke) {
        enterRevoking(ParticipantState.PENDING_FLOOR_REVOKE, revoke);
    }

    /** Passes on news of who talks. A talker gets it too, about the others, and keeps its state. */
    void announce(FloorMessage message) {
        announcement = message;
        if (state != ParticipantState.NOT_PERMITTED_BUT_SENDS_MEDIA
                && server.turnOf(this).isEmpty()) {
            enterNotPermitted("announcement");
        }
        send(message);
        boolean awaitsAck = options.acknowledgements() && message.type() == FloorMessageType.TAKEN;
        takenRepeat.start(awaitsAck ? options.c20() - 1 : 0);
    }

    void queuedAt(QueueInfo place) {
        if (terms.queueing() && !place.equals(lastPlace)) {
            sendPlace(place);
        }
    }

    void repeatPlace() {
        lastPlace = null;
        queuedAt(server.placeOf(this));
    }

    void released() {
        takenRepeat.stop();
        enter(ParticipantState.RELEASING, "left the call");
    }

    private void enterNotPermitted(String reason) {
        boolean idle = server.state() == GeneralState.FLOOR_IDLE;
        enter(
                idle ? ParticipantState.NOT_PERMITTED_AND_FLOOR_IDLE : ParticipantState.NOT_PERMITTED_AND_FLOOR_TAKEN,
                reason);
    }

    private void enterRevoking(ParticipantState next, FloorMessage revoke) {
        enter(next, "floor revoked");
        revocation = revoke;
        sendRevoke();
        t8.start(Integer.MAX_VALUE);
    }

    /** Every transition comes through here. */
    private void enter(ParticipantState next, String reason) {
        if (next != state) {
            LOG.trace("Call {}, {}: {} -> {} ({})", server.callId(), id, state, next, reason);
            t8.stop();
            silence.stop();
            state = next;
        }
    }

    private void sendPlace(QueueInfo place) {
        lastPlace = place;
        send(FloorMessage.of(FloorMessageType.QUEUE_POSITION_INFO).with(FloorField.QUEUE_INFO, place));
    }

    private void sendRevoke() {
        send(revocation);
    }

    private void send(FloorMessage message) {
        toldIndicator = kind.indicator();
        toldOnlyListens = kind.onlyListens(id);
        int indicator = toldIndicator
                | message.get(FloorField.INDICATOR).orElse(0)
                | (terms.queueing() ? FloorIndicator.QUEUEING : 0);
        FloorMessage own = message.type() == FloorMessageType.TAKEN
                ? message.with(FloorField.PERMISSION, !toldOnlyListens)
                : message;
        out.accept(own.with(FloorField.INDICATOR, indicator).withAckRequired(options.acknowledgements()));
    }
}
