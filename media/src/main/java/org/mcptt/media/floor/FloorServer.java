package org.mcptt.media.floor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.media.CallMedia;
import org.mcptt.media.FloorOptions;
import org.mcptt.media.floor.Arbitration.Outcome;
import org.mcptt.media.floor.Arbitration.Verdict;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.QueueInfo;
import org.mcptt.protocol.floor.RejectCause;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The floor of one call: general floor control operation (TS 24.380 6.3.4). It and its participants are used from the
 * one mailbox that also runs their timers.
 */
public final class FloorServer {
    private static final Logger LOG = LoggerFactory.getLogger(FloorServer.class);

    /**
     * Lets the implicit request of an upgrade go first. Its client would take a Floor Taken that came before the grant
     * for a refusal.
     */
    private static final Duration NOTICE_DELAY = Duration.ofMillis(50);

    private final FloorOptions options;
    private final String callId;
    private final Mailbox clock;
    private final FloorEvents events;
    private final CallKind kind;
    private final Set<FloorParticipant> participants = new LinkedHashSet<>();
    private final List<Turn> turns = new ArrayList<>();
    private final FloorQueue queue = new FloorQueue();
    private final Arbitration arbitration;
    private final Announcer announcer;
    private final Duration hangTime;
    private final FloorTimer t4;
    private final FloorTimer t7;

    /** Makes a change of priority known to those whom no other message has told. */
    private final FloorTimer notice;

    private GeneralState state = GeneralState.START_STOP;

    public FloorServer(FloorOptions options, CallMedia.Options call, Mailbox clock, FloorEvents events) {
        this.options = options;
        this.clock = clock;
        this.events = events;
        callId = call.callId();
        kind = new CallKind(call);
        arbitration = new Arbitration(call, options.preemptivePriority(), turns);
        announcer = new Announcer(kind.sharing(), participants, turns, queue);
        hangTime = call.hangTime().orElse(options.t4());
        t4 = new FloorTimer(clock, hangTime, events::inactive);
        t7 = new FloorTimer(clock, options.t7(), announcer::idle);
        notice = new FloorTimer(clock, NOTICE_DELAY, () -> participants.forEach(FloorParticipant::remindIfOutdated));
    }

    public GeneralState state() {
        return state;
    }

    /** Whether several may talk at once, so that listeners need the SSRC to tell them apart. */
    public boolean isShared() {
        return kind.sharing() != Sharing.SINGLE;
    }

    /** Who is queued, and at what priority, with the head first. */
    public Map<FloorParticipant, Integer> waiting() {
        return queue.priorities();
    }

    public FloorParticipant join(Arrival arrival, Consumer<FloorMessage> out) {
        return join(arrival, out, Decisions.UNHEARD);
    }

    /** Takes a participant in, serves its implicit request, and tells it who has the floor (6.3.5.2.2). */
    public FloorParticipant join(Arrival arrival, Consumer<FloorMessage> out, Decisions decisions) {
        FloorParticipant participant = new FloorParticipant(this, kind, arrival, options, clock, out, decisions);
        participants.add(participant);
        if (arrival.initiator()) {
            kind.startedBy(arrival.id());
        }
        boolean asks = arrival.request() != ImplicitRequest.NONE;
        if (asks && grantImplicit(participant, arrival.request(), arrival.initiator())) {
            return participant;
        }
        if (state == GeneralState.START_STOP) {
            enterIdle("first participant");
        } else {
            tell(participant);
        }
        if (asks) {
            request(implicitRequestOf(participant), false);
        }
        return participant;
    }

    /** Changes the Floor Indicator, and ranks the talkers and the queue anew. */
    public void setPriority(CallPriority priority, Set<Identity> usersInEmergency) {
        // Silence during an emergency does not count towards the hang time.
        if (kind.isEmergency() && priority != CallPriority.EMERGENCY && t4.running()) {
            t4.start(Integer.MAX_VALUE);
        }
        kind.setPriority(priority, usersInEmergency);
        if (participants.isEmpty()) {
            return;
        }
        for (FloorParticipant participant : participants) {
            if (!participant.mayTalk()) {
                turnOf(participant).ifPresent(turn -> revoke(turn, RejectCause.REVOKE_NO_PERMISSION, "emergency over"));
                if (queue.remove(participant)) {
                    participant.deny(RejectCause.DENY_RECEIVE_ONLY);
                }
            }
        }
        serveQueue("priority changed");
        if (!notice.running()) {
            notice.start();
        }
    }

    /** Ends the call: stops every timer and sends nothing more. */
    public void close() {
        participants.forEach(FloorParticipant::released);
        participants.clear();
        turns.forEach(turn -> turn.finish(BurstEnd.CALL_ENDED));
        turns.clear();
        notice.stop();
        enter(GeneralState.RELEASING, "call released");
    }

    /** The implicit request of a re-INVITE (6.3.4.3.6, 6.3.4.4.12). */
    void upgrade(FloorParticipant participant) {
        Optional<Turn> own = turnOf(participant);
        if (own.isPresent() && own.get().isRevoked() && participant.inEmergency()) {
            own.get().start(true);
            enterTaken("the talker's emergency");
            denyOvertaken();
            serveQueue("the talker's emergency");
        } else if (own.isPresent()) {
            participant.remind();
        } else if (!grantImplicit(participant, ImplicitRequest.ACCEPTED, false)) {
            request(queue.of(participant).orElse(implicitRequestOf(participant)), false);
        }
    }

    /** At the negotiated priority, but never a pre-emptive one (6.3.5.2.2). */
    private FloorRequest implicitRequestOf(FloorParticipant participant) {
        return new FloorRequest(
                participant, Math.min(participant.terms().maxPriority(), options.preemptivePriority() - 1));
    }

    /** Whether an implicit request has got the floor. The grant may overtake the SDP answer, so T20 repeats it. */
    private boolean grantImplicit(FloorParticipant participant, ImplicitRequest implicit, boolean evenAlone) {
        FloorRequest request = implicitRequestOf(participant);
        boolean promised = implicit == ImplicitRequest.GRANTED;
        Verdict verdict = arbitration.judge(request, queue.inOrder(), false);
        if (promised && !verdict.grants() && !arbitration.emergencyTalks()) {
            // A grant in the answer holds against a request that crossed it, unless that came from an emergency.
            verdict = new Verdict(Outcome.GRANT, List.copyOf(turns));
        }
        if (verdict.grants() && participant.mayTalk() && (promised || evenAlone || participants.size() > 1)) {
            grant(request, verdict, true, "implicit request");
            serveQueue("implicit request");
            return true;
        }
        if (promised) {
            participant.revoke(FloorMessage.of(FloorMessageType.REVOKE)
                    .with(FloorField.REJECT_CAUSE, RejectCause.REVOKE_PRE_EMPTED));
            participant.decisions().revoked(RejectCause.REVOKE_PRE_EMPTED);
        }
        return false;
    }

    /**
     * A request from a participant that does not hold the floor (6.3.4.3.3, 6.3.5.3.4, 6.3.5.4.4).
     *
     * @param pressed whether it is a Floor Request, and not an implicit one
     */
    void request(FloorRequest request, boolean pressed) {
        FloorParticipant asker = request.participant();
        Optional<FloorRequest> queued = queue.of(asker);
        if (participants.size() == 1 && !kind.onlyListens(asker.id())) {
            asker.deny(RejectCause.DENY_ONLY_ONE_PARTICIPANT);
        } else if (!asker.mayTalk()) {
            asker.deny(RejectCause.DENY_RECEIVE_ONLY);
        } else if (queued.isPresent()
                && (queued.get().rank() == request.rank() || !asker.terms().queueing())) {
            asker.repeatPlace();
        } else {
            contend(request, queued.isPresent(), pressed);
        }
    }

    private void contend(FloorRequest request, boolean wasQueued, boolean pressed) {
        FloorParticipant asker = request.participant();
        Verdict verdict = arbitration.judge(request, queue.inOrder(), pressed);
        // 6.3.4.4.7: a pre-emptor waits for its turn even if the queue is full or it cannot queue.
        boolean mustWait = verdict.outcome() == Outcome.WAIT;
        if (verdict.grants()) {
            grant(request, verdict, !pressed, "floor request");
        } else if (mustWait && !asker.terms().queueing()) {
            asker.deny(RejectCause.DENY_ANOTHER_HAS_PERMISSION);
        } else if (mustWait && !wasQueued && !request.inEmergency() && queue.size() >= options.queueLength()) {
            asker.deny(RejectCause.DENY_QUEUE_FULL);
        } else {
            queue.add(request);
            asker.decisions().queued(queue.placeOf(asker));
        }
        serveQueue("pre-emptive request");
    }

    /** Does for each queued request what can be done now. Every change to the talkers or the queue ends with this. */
    private void serveQueue(String reason) {
        boolean granted;
        do {
            granted = grantNext(reason);
        } while (granted);
        queue.announcePlaces();
    }

    private boolean grantNext(String reason) {
        List<FloorRequest> waiting = queue.inOrder();
        for (FloorRequest request : waiting) {
            Verdict verdict = arbitration.judge(request, waiting, false);
            if (verdict.grants()) {
                grant(request, verdict, true, reason);
                return true;
            }
            verdict.losers().forEach(loser -> revoke(loser, RejectCause.REVOKE_PRE_EMPTED, reason));
        }
        return false;
    }

    /** 6.3.4.4.2, 6.3.4.4.7a, 6.3.6.3.2. */
    private void grant(FloorRequest request, Verdict verdict, boolean repeatGrant, String reason) {
        for (Turn loser : verdict.losers()) {
            loser.revoke(RejectCause.REVOKE_PRE_EMPTED);
            remove(loser, BurstEnd.PRE_EMPTED);
        }
        queue.remove(request.participant());
        Turn turn = new Turn(
                this, request, verdict.outcome() == Outcome.OVERRIDE, !kind.isAmbientListening(), options, clock);
        turns.add(turn);
        enterTaken(reason);
        turn.start(repeatGrant || options.acknowledgements());
        announcer.taken(turn);
        denyOvertaken();
    }

    /** A pre-emptor that cannot queue waited for one turn alone, and would not expect a later one. */
    private void denyOvertaken() {
        List<FloorRequest> waiting = queue.inOrder();
        for (FloorRequest request : waiting) {
            FloorParticipant asker = request.participant();
            if (!asker.terms().queueing()
                    && arbitration.judge(request, waiting, false).outcome() == Outcome.WAIT) {
                queue.remove(asker);
                asker.deny(RejectCause.DENY_ANOTHER_HAS_PERMISSION);
            }
        }
    }

    /** Ends the participant's turn, or takes its request out of the queue. */
    void withdraw(FloorParticipant participant, BurstEnd why) {
        String reason = why.keyword();
        turnOf(participant).ifPresent(turn -> end(turn, why, reason));
        if (queue.remove(participant)) {
            if (why == BurstEnd.RELEASED) {
                participant.decisions().withdrew();
            }
            serveQueue(reason);
        }
    }

    void leave(FloorParticipant participant) {
        participants.remove(participant);
        withdraw(participant, BurstEnd.LEFT);
    }

    /** The group has changed the participant's rights. A talker who may no longer talk gets no grace. */
    void rightsChanged(FloorParticipant participant) {
        queue.limit(participant);
        if (!participant.mayTalk()) {
            turnOf(participant).ifPresent(turn -> {
                turn.revoke(RejectCause.REVOKE_NO_PERMISSION);
                end(turn, BurstEnd.NO_PERMISSION, "rights changed");
            });
            if (queue.remove(participant)) {
                participant.deny(RejectCause.DENY_RECEIVE_ONLY);
            }
        }
        denyOvertaken();
        serveQueue("rights changed");
    }

    /** T2 has expired; or T12, after which there is no grace (6.3.6.3.4). */
    void tooLong(Turn turn) {
        if (turn.isOverriding()) {
            turn.revoke(RejectCause.REVOKE_BURST_TOO_LONG);
            end(turn, BurstEnd.TOO_LONG, "T12 expired");
        } else {
            revoke(turn, RejectCause.REVOKE_BURST_TOO_LONG, "T2 expired");
        }
    }

    void end(Turn turn, BurstEnd why, String reason) {
        remove(turn, why);
        if (!turns.isEmpty()) {
            enterTaken(reason);
        }
        serveQueue(reason);
        if (turns.isEmpty()) {
            enterIdle(reason);
        } else if (turn.talker().holdsFloor()) {
            tell(turn.talker());
        }
    }

    private void remove(Turn turn, BurstEnd why) {
        turn.finish(why);
        turns.remove(turn);
        if (kind.sharing() == Sharing.MULTI_TALKER) {
            announcer.multiTalkerEnded(turn);
        } else if (!turns.isEmpty()) {
            turns.get(0).leftAlone();
            announcer.dualFloorEnded(turn, turns.get(0));
        }
    }

    /** A talker that is already being revoked keeps its first cause and its grace. */
    private void revoke(Turn turn, RejectCause cause, String reason) {
        if (!turn.isRevoked()) {
            turn.revoke(cause);
            enterTaken(reason);
        }
    }

    Optional<Turn> turnOf(FloorParticipant participant) {
        return turns.stream().filter(turn -> turn.talker() == participant).findFirst();
    }

    /** Sends Floor Taken or Floor Idle to one participant that does not hold the floor. */
    void tell(FloorParticipant participant) {
        announcer.tell(participant);
    }

    QueueInfo placeOf(FloorParticipant participant) {
        return queue.placeOf(participant);
    }

    boolean audioSsrcInUse(long ssrc) {
        return participants.stream().anyMatch(participant -> participant.audioSsrc() == ssrc);
    }

    String callId() {
        return callId;
    }

    /** 6.3.4.3.2. */
    private void enterIdle(String reason) {
        enter(GeneralState.FLOOR_IDLE, reason);
        announcer.idle();
        t7.start(options.c7() - 1);
        if (hangTime.compareTo(Duration.ZERO) > 0) {
            t4.start(Integer.MAX_VALUE);
        }
    }

    private void enterTaken(String reason) {
        boolean revoking = turns.stream().anyMatch(Turn::isRevoked);
        enter(revoking ? GeneralState.PENDING_FLOOR_REVOKE : GeneralState.FLOOR_TAKEN, reason);
    }

    /** Every transition comes through here. */
    private void enter(GeneralState next, String reason) {
        List<Identity> talkers = turns.stream().map(turn -> turn.talker().id()).toList();
        LOG.debug("Call {}: {} -> {} ({}), talkers {}", callId, state, next, reason, talkers);
        t4.stop();
        t7.stop();
        state = next;
        events.entered(next, talkers);
    }
}
