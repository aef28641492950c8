package org.mcptt.controlling.privatecall;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.PrivateAudit;
import org.mcptt.controlling.groupcall.EndReason;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.controlling.groupcall.RunningCalls;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Fork;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.media.CallMedia;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.info.SessionType;

/** One private call, from the caller's INVITE to its release. It lives in a mailbox of its own. */
final class PrivateCall implements RunningCalls.Call {

    private final String id = UUID.randomUUID().toString();
    private final CallRequest request;
    private final @Nullable AmbientListening ambient;
    private final Identity session;
    private final Mailbox mailbox;
    private final PrivateEnvironment environment;
    private final Instant started;
    private final PrivateAudit audit;
    private final PrivateEmergency emergency;
    private final PrivateEmergency.Request asked;
    private final PrivateEmergency.Grant granted;
    private final Invitations invitations;
    private final CallMedia media;
    private final Party caller;
    private final List<Party> parties = new ArrayList<>();

    /** The invitations, and then the callee's leg. */
    private Leg fork = AbsentLeg.INSTANCE;

    private boolean rung;
    private @Nullable Party callee;
    private @Nullable Conversation conversation;
    /** The time to answer, and then the private call timer. */
    private Timeout limit = Timeout.NONE;

    private @Nullable Instant ended;
    private @Nullable EndReason endReason;

    /** Any thread may make one. It throws the refusal of an emergency that is not allowed, and when no port is free. */
    PrivateCall(CallRequest request, Leg inviter, Mailbox mailbox, PrivateEnvironment environment) {
        Invitation invitation = request.invitation();
        Identity user = request.caller().id();
        this.request = request;
        this.mailbox = mailbox;
        this.environment = environment;
        this.ambient =
                request.ambient() == null ? null : AmbientListening.of(request.ambient(), user, request.callee());
        this.session = environment.calls().identities().newSession(RunningCalls.SESSION_PREFIX);
        this.started = mailbox.now();
        this.audit = new PrivateAudit(environment.emergencies(), mailbox::now);
        this.emergency = new PrivateEmergency(environment.emergencies(), audit, ambient == null, this::prioritise);
        this.asked = new PrivateEmergency.Request(
                request.caller(),
                request.callees().size() == 1 ? request.callee() : null,
                AuditEntry.Cause.INVITE,
                request.info(),
                invitation.headers(),
                invitation.location());
        this.granted = emergency.judge(asked);
        this.invitations = new Invitations(request, ambient, session, environment);
        this.caller = party(user, request.isAnonymous() ? Mcptt.ANONYMOUS : user, false);
        caller.connect(inviter);
        caller.heard(request.info(), invitation.offer());
        Duration hangTime =
                request.mode() == CallMedia.Mode.PRIVATE ? environment.options().hangTime() : Duration.ZERO;
        this.media = environment
                .calls()
                .media()
                .open(
                        invitation.offer(),
                        new CallMedia.Options(id, false, true, false, Optional.of(hangTime), false, 1, request.mode()),
                        () -> mailbox.execute(this::inactive));
        media.identify(caller.member().id(), user);
    }

    /** Starts the call, and returns the leg that the caller holds. Any thread may call. */
    Leg start(ParticipatingFunction participating) {
        mailbox.execute(() -> setUp(participating));
        return new PostedLeg(mailbox, new PartyLeg(this, () -> caller));
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public Identity session() {
        return session;
    }

    @Override
    public Optional<Identity> groupId() {
        return Optional.empty();
    }

    @Override
    public CompletableFuture<RunningCall> view() {
        return CompletableFuture.supplyAsync(
                () -> {
                    List<Identity> talkers = media.talkers().stream()
                            .map(talker -> talker.equals(caller.member().id()) ? caller.user() : talker)
                            .toList();
                    return new RunningCall(
                            record(),
                            talkers.stream().findFirst(),
                            talkers,
                            emergency.standing().priority());
                },
                mailbox);
    }

    @Override
    public CompletableFuture<Void> end(String operator) {
        return CompletableFuture.runAsync(
                () -> release(new Ending(
                        EndReason.OPERATOR,
                        new PrivateAudit.Why(AuditEntry.Cause.OPERATOR, operator),
                        ReleaseReason.ADMINISTRATOR_ACTION)),
                mailbox);
    }

    private void setUp(ParticipatingFunction participating) {
        environment.calls().running().add(this);
        emergency.carryOut(asked, granted);
        Event.of("call-started")
                .call(id)
                .user(caller.user())
                .with("type", request.type())
                .with("priority", emergency.standing().priority())
                .with("session", session)
                .publish();
        limit = mailbox.schedule(
                environment.calls().answerTimeout(),
                () -> release(Ending.unanswered(Refusal.of(408, "nobody has answered"))));
        if (ambient == null) {
            invite(participating);
            return;
        }
        caller.leg().ring(new Progress(183, false, Mcptt.NULL_ALERT));
        // No microphone opens unless the audit trail has it.
        ambient.audit(audit, AuditEntry.Action.AMBIENT_LISTENING_REQUESTED, ambient.asked())
                .whenComplete((done, failure) -> mailbox.execute(() -> {
                    if (failure != null) {
                        release(Ending.noResources(Refusal.tryLater("the audit trail cannot be written")));
                    } else if (ended == null) {
                        invite(participating);
                    }
                }));
    }

    private void invite(ParticipatingFunction participating) {
        Fork invited = new Fork(mailbox, new PartyLeg(this, () -> Objects.requireNonNull(callee)), refusal -> false);
        fork = invited;
        invited.start(request.callees().stream()
                .map(called -> new Invitee(
                        party(called.user(), called.user(), true),
                        media,
                        (offer, inviter) -> participating.invite(
                                invitations.to(called, caller.keys().addTo(offer), emergency.standing()), inviter)))
                .toList());
    }

    void ringing() {
        rung = true;
        if (ambient == null) {
            caller.leg()
                    .ring(request.type() == SessionType.FIRST_TO_ANSWER ? new Progress(183, false) : Progress.RINGING);
        }
    }

    void failed(Refusal refusal) {
        release(Ending.unanswered(invitations.toCaller(refusal)));
    }

    /** A callee has accepted, so the caller is answered. If either has no floor control line, the call is full duplex. */
    void answered(Acceptance acceptance) {
        Party winner = parties.stream().filter(Party::hasJoined).findFirst().orElseThrow();
        winner.connect(fork);
        callee = winner;
        boolean floorless =
                ambient == null && acceptance.answer().floorControl().isEmpty();
        Conversation begun = new Conversation(
                caller,
                winner,
                floorless ? CallMedia.Mode.FULL_DUPLEX : request.mode(),
                media,
                emergency,
                environment,
                mailbox);
        // A listener's implicit floor request means nothing.
        CallMedia.Entry entry = caller.member().receiveOnly() ? CallMedia.Entry.REJOINING : CallMedia.Entry.INITIATING;
        try {
            caller.use(media.answer(
                    caller.member(), entry, begun.usable(request.invitation().offer())));
        } catch (RefusedException e) {
            release(Ending.noResources(e.refusal()));
            return;
        }
        conversation = begun;
        caller.join();
        caller.leg()
                .accept(invitations.acceptance(
                        winner.keys().addTo(caller.media().description()), winner.user(), granted));
        if (ambient != null) {
            ambient.audit(audit, AuditEntry.Action.AMBIENT_LISTENING_STARTED, ambient.asked());
        }
        // The time that somebody takes to pick up says nothing of the server.
        if (!rung) {
            environment.calls().running().setUpIn(Duration.between(started, mailbox.now()));
        }
        restartTimer(begun);
        begun.follow(caller, asked, granted, emergency.standing());
    }

    void change(Party party, Update update, Consumer<Update.Reply> reply) {
        Conversation going = conversation;
        if (going == null || ended != null) {
            throw new RefusedException(Refusal.of(ended == null ? 491 : 481));
        }
        boolean wasEmergency = emergency.standing().isEmergency();
        going.change(party, update, reply);
        if (wasEmergency != emergency.standing().isEmergency()) {
            restartTimer(going);
        }
    }

    void left(Party party, @Nullable ReleaseReason reason) {
        party.connect(AbsentLeg.INSTANCE);
        boolean listenedTo = ambient != null && ambient.listenedTo().equals(party.user());
        release(Ending.byParty(party.user(), caller.hasJoined(), listenedTo, reason));
    }

    private void prioritise(Standing standing) {
        media.setPriority(
                standing.priority(),
                parties.stream()
                        .filter(party -> standing.inEmergency().contains(party.user()))
                        .map(party -> party.member().id())
                        .collect(Collectors.toSet()));
    }

    /** No time limit ends an emergency call. */
    private void restartTimer(Conversation going) {
        PrivateCallOptions options = environment.options();
        Duration longest = going.mode() == CallMedia.Mode.FULL_DUPLEX
                ? options.maxWithoutFloorControl()
                : options.maxWithFloorControl();
        limit.cancel();
        limit = longest.isZero() || emergency.standing().isEmergency()
                ? Timeout.NONE
                : mailbox.schedule(
                        longest,
                        () -> release(new Ending(
                                EndReason.MAXIMUM_DURATION,
                                PrivateAudit.Why.TIME_LIMIT,
                                ReleaseReason.PRIVATE_CALL_EXPIRY)));
    }

    /** T4 has expired, though somebody may have taken the floor since. */
    private void inactive() {
        if (conversation != null
                && conversation.mode() == CallMedia.Mode.PRIVATE
                && media.talkers().isEmpty()
                && !emergency.standing().isEmergency()) {
            release(new Ending(EndReason.INACTIVITY, PrivateAudit.Why.TIME_LIMIT, null));
        }
    }

    private void release(Ending ending) {
        if (ended != null) {
            return;
        }
        ended = mailbox.now();
        endReason = ending.reason();
        limit.cancel();
        Optional.ofNullable(conversation).ifPresent(Conversation::stop);
        // Closed first, so that neither hears of the other's leaving by a floor message.
        media.close();
        if (callee == null) {
            fork.release();
        }
        // 11.1.6.4.3: whoever is listened to goes first.
        parties.stream()
                .sorted(Comparator.comparing(party -> party.member().receiveOnly()))
                .forEach(party -> dismiss(party, ending));
        emergency.callEnded(user -> caller.user().equals(user) ? calledUser() : caller.user(), ending.why());
        if (ambient != null) {
            ambient.audit(audit, AuditEntry.Action.AMBIENT_LISTENING_ENDED, ending.why());
        }
        environment.calls().running().remove(this, ending.reason(), record());
        Event.of("call-ended")
                .call(id)
                .with("reason", ending.reason())
                .with("actor", ending.why().actor())
                .publish();
    }

    private void dismiss(Party party, Ending ending) {
        Leg leg = party.leave(ending.toCaller());
        ReleaseReason reason = ending.told();
        if (!party.hasJoined()) {
            leg.reject(ending.toCaller());
        } else if (reason != null
                && (ambient == null
                        ? reason == ReleaseReason.MIKEY_FAILED
                        : party.member().receiveOnly())) {
            leg.release(reason);
        } else {
            leg.release();
        }
    }

    private Party party(Identity user, Identity shownAs, boolean invited) {
        Party party = new Party(
                id, user, shownAs, ambient != null && ambient.listener().equals(user), invited, mailbox);
        parties.add(party);
        return party;
    }

    private @Nullable Identity calledUser() {
        return callee == null ? asked.peer() : callee.user();
    }

    private CallRecord record() {
        return new CallRecord(
                id,
                null,
                request.type(),
                false,
                caller.user(),
                started,
                ended,
                endReason == null ? null : endReason.keyword(),
                parties.stream().map(Party::record).toList());
    }
}
