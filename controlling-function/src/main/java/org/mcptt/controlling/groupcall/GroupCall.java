package org.mcptt.controlling.groupcall;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.Decision;
import org.mcptt.controlling.emergency.News;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.media.CallMedia;
import org.mcptt.media.MemberMedia;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.SessionDescription;

/** One group call, from the initiator's INVITE to its release. It lives in the mailbox of its group. */
final class GroupCall implements RunningCalls.Call {

    private enum State {
        /** Members are invited, and the initiator waits for its answer. */
        SETTING_UP,
        ACTIVE,
        RELEASED
    }

    private final Identity session;
    private final boolean broadcast;
    private final Invitation request;
    private final Decision decision;
    private final Participant initiator;
    private final CallHistory history;
    private final GroupContext context;
    private final Runnable onRelease;
    private final CallMedia media;
    private final Roster roster;
    private final CallSetUp setUp;
    private final CallPriorities priorities;
    private final Invitations invitations;
    private final Invitees invitees;
    private final Answers answers;
    private final Conference conference;
    private State state = State.SETTING_UP;

    /** The document with which the call began, but with the members that the group has now. */
    private Group group;

    /** The clients that are invited because a node has failed, and have yet to answer. */
    private final Set<Seat> recalled = new HashSet<>();

    private Optional<PriorityCall> published = Optional.empty();
    private boolean rung;

    private @Nullable String endedBy;

    GroupCall(Admission admission, Decision decision, ParticipantLeg leg, GroupContext context, Runnable onRelease) {
        Mailbox mailbox = context.mailbox();
        ServiceIdentities identities = context.environment().identities();
        this.group = admission.group();
        this.request = admission.invitation();
        this.decision = decision;
        this.broadcast = request.info().is(Parameter.BROADCAST_IND);
        this.session = identities.newSession(RunningCalls.SESSION_PREFIX);

        this.context = context;
        this.invitations = new Invitations(admission, session, identities, context.emergencies());
        this.answers = new Answers(session, broadcast, context.environment());
        this.onRelease = onRelease;
        this.initiator = Participant.calling(this, admission, leg, context);
        CallPolicy policy = group.policy();
        this.roster = new Roster(policy.maxParticipants().orElse(Integer.MAX_VALUE));
        this.history = new CallHistory(admission, broadcast, roster, mailbox);
        this.conference = new Conference(group, broadcast, roster, mailbox);
        this.setUp = new CallSetUp(policy, roster);
        CallMedia.Options options = new CallMedia.Options(
                id(),
                broadcast,
                policy.queueing(),
                policy.audioCutIn(),
                policy.hangTime(),
                policy.dualFloor(),
                policy.maxTalkers());
        this.media =
                context.environment().media().open(request.offer(), options, () -> mailbox.execute(this::inactive));
        media.belongsTo(group.id());
        this.invitees = new Invitees(this, invitations, roster, media, context);
        this.priorities = new CallPriorities(
                context.emergencies(),
                media,
                roster,
                () -> policy.maxDuration()
                        .map(limit -> mailbox.schedule(limit, () -> release(EndReason.MAXIMUM_DURATION)))
                        .orElse(Timeout.NONE));
    }

    @Override
    public String id() {
        return history.id();
    }

    Group group() {
        return group;
    }

    @Override
    public Optional<Identity> groupId() {
        return Optional.of(group.id());
    }

    @Override
    public Identity session() {
        return session;
    }

    boolean accepts(SessionDescription offer) {
        return media.accepts(offer);
    }

    /** Whether the call cannot outlast the leg that this client has in it. */
    boolean dependsOn(Admission admission) {
        return roster.find(admission.member().id(), admission.client())
                .filter(this::endsWith)
                .isPresent();
    }

    List<Identity> talkers() {
        return media.talkers();
    }

    Conference conference() {
        return conference;
    }

    SessionChanges changes() {
        return new SessionChanges(this, context);
    }

    /** Invites the members, and answers the initiator as soon as the group allows. */
    void start(List<Seat> seats, News news) {
        context.environment().running().add(this);
        history.start(session, context.emergencies().priority()).publish();
        roster.add(initiator);
        initiator.listen();
        initiator.priority().admitted(decision, news);
        invitations.declared(decision, request.from());
        priorities.apply();
        publish();
        if (group.type() == GroupType.CHAT) {
            answerInitiator();
            seats.forEach(seat -> invite(seat, news));
            return;
        }
        List<Identity> required = seats.stream()
                .filter(seat -> seat.member().required()
                        && !seat.user().equals(initiator.seat().user()))
                .map(Seat::user)
                .toList();
        setUp.start(required, context.mailbox(), this::review);
        seats.forEach(seat -> invite(seat, news));
        required.forEach(setUp::changed);
        review();
    }

    /** Takes the place of a priority call that was lost with its node. Nobody has called, so all are invited. */
    void resume(List<Seat> seats) {
        context.environment().running().add(this);
        history.start(session, context.emergencies().priority())
                .with("resumed", true)
                .warn();
        invitations.declared(decision, request.from());
        priorities.apply();
        publish();
        activate();
        seats.forEach(this::recall);
        if (recalled.isEmpty()) {
            release(EndReason.NOT_ANSWERED);
        }
    }

    /** Whether the participant limit lets a member in. It never keeps out a user in emergency. */
    boolean hasRoomFor(Admission admission) {
        return !roster.isFull()
                || roster.find(admission.member().id(), admission.client()).isPresent()
                || admission.request().asked() == CallPriority.EMERGENCY
                || priorities.isInEmergency(admission.member().id());
    }

    /** Takes in a member who asks to join or rejoin. A leg that the client still has is stale, and gives way. */
    void join(Admission admission, Decision granted, News news, ParticipantLeg leg) {
        reprioritise(granted, news, () -> {
            Optional<Participant> displaced = roster.find(admission.member().id(), admission.client())
                    .or(() -> roster.isFull() ? priorities.weakest() : Optional.empty());
            // The old leg leaves first: the new one may well have the same media addresses.
            displaced.ifPresent(other -> displace(other, admission));
            Participant participant = Participant.calling(this, admission, leg, context);
            RefusedException.guard(() -> seat(participant, admission, granted, news), refusal -> {
                participant.dismiss(refusal);
                displaced.ifPresent(this::gone);
            });
            return participant;
        });
    }

    /**
     * Carries a request's change of the group's state into the call.
     *
     * @param answer answers the request, once the floor knows of the change, and returns whose it was
     */
    void reprioritise(Decision granted, News news, Supplier<Participant> answer) {
        priorities.apply();
        Participant author = answer.get();
        boolean risen = priorities.signal(news, author);
        if (risen) {
            invitations.declared(granted, author.publicIdentity());
        }
        publish();
        if (risen && group.type() == GroupType.CHAT) {
            context.seats(group).forEach(seat -> invite(seat, news));
        }
        review();
        endIfClosed();
    }

    /** The group's state has been cancelled from outside the call. */
    void reprioritise(News news) {
        priorities.apply();
        priorities.signal(news, null);
        publish();
        review();
        endIfClosed();
    }

    void invite(Seat seat, News news) {
        if (state != State.RELEASED) {
            invitees.invite(seat, news);
        }
    }

    /** An operator has changed the member list. Those who are off it have been de-affiliated. */
    void membersChanged(Map<Identity, Member> members) {
        group = group.withMembers(members);
        roster.all().forEach(participant -> participant.hasRights(memberNow(participant.seat())));
    }

    /** Ends the call of a group that is removed; and of one that could no longer start it, once it has no priority. */
    void endIfClosed() {
        if (context.environment()
                .directory()
                .group(group.id())
                .filter(now -> context.emergencies().priority() != CallPriority.NORMAL
                        || (!now.disabled() && !now.preconfiguredOnly() && now.type() == group.type()))
                .isEmpty()) {
            release(EndReason.GROUP_CHANGED);
        }
    }

    Member memberNow(Seat seat) {
        return group.member(seat.user()).orElse(seat.member());
    }

    Event event(String kind) {
        return history.event(kind);
    }

    /** Removes a client that has de-affiliated. */
    void expel(Identity user, ClientId client) {
        roster.find(user, client).ifPresent(participant -> {
            participant.dismiss(WarningCode.NOT_AFFILIATED.refusal());
            gone(participant);
        });
    }

    @Override
    public CompletableFuture<Void> end(String operator) {
        return CompletableFuture.runAsync(
                () -> {
                    endedBy = operator;
                    release(EndReason.OPERATOR);
                },
                context.mailbox());
    }

    @Override
    public CompletableFuture<RunningCall> view() {
        return CompletableFuture.supplyAsync(
                () -> new RunningCall(
                        history.record(),
                        media.talker(),
                        talkers(),
                        context.emergencies().priority()),
                context.mailbox());
    }

    void ringing() {
        if (state == State.SETTING_UP && !rung) {
            rung = true;
            initiator.far().ring(Progress.RINGING);
        }
    }

    void joined(Participant participant) {
        roster.markJoined(participant);
        recalled.remove(participant.seat());
        invitees.arrived(participant.seat());
        conference.changed();
        setUp.changed(participant.seat().user());
        review();
    }

    /** A participant's node has failed. In a priority call the client is invited again, by way of another. */
    void lost(Participant participant) {
        if (context.emergencies().priority() == CallPriority.NORMAL) {
            gone(participant);
            return;
        }
        if (participant.equals(initiator)) {
            activate();
        }
        roster.remove(participant);
        recalled.remove(participant.seat());
        recall(participant.seat());
        conference.changed();
        if (roster.find(participant.seat().user(), participant.seat().client()).isEmpty()) {
            gone(participant);
        }
    }

    private void recall(Seat seat) {
        invite(seat, News.NONE);
        roster.find(seat.user(), seat.client()).ifPresent(invited -> recalled.add(seat));
    }

    /** A leg is over, whether or not it ever joined. Applies the release policy of 6.3.8.1. */
    void gone(Participant participant) {
        boolean wasIn = roster.remove(participant);
        boolean wasRecalled = recalled.remove(participant.seat());
        Identity user = participant.seat().user();
        setUp.changed(user);
        if (!wasIn && !participant.equals(initiator) && priorities.isEmergency()) {
            invitees.fillUp();
        }
        // One may wait alone in a chat call, so an invitation that comes to nothing does not end it.
        boolean waitsAlone = group.type() == GroupType.CHAT && !wasIn;
        if (!wasRecalled && endsWith(participant)) {
            release(state == State.SETTING_UP ? EndReason.CANCELLED : EndReason.INITIATOR_LEFT);
        } else if (state == State.ACTIVE
                && recalled.isEmpty()
                && (roster.joined() == 0 || (roster.size() <= 1 && !waitsAlone))) {
            release(EndReason.PARTICIPANTS_LEFT);
        } else {
            if (wasIn) {
                conference.left(user);
                conference.changed();
            }
            review();
        }
    }

    void release(EndReason reason) {
        release(reason, Refusal.of(480, "the call ended before it was set up: " + reason.keyword()));
    }

    private void release(EndReason reason, Refusal toInitiator) {
        if (state == State.RELEASED) {
            return;
        }
        state = State.RELEASED;
        history.end(reason);
        setUp.stop();
        priorities.stop();
        // Closed first, so that the floor is not handed on to those who are about to be released.
        media.close();
        Refusal refusal = context.explaining(toInitiator);
        roster.all().forEach(participant -> participant.dismiss(refusal));
        conference.end();
        publish();
        onRelease.run();
        context.environment().running().remove(this, reason, history.record());
        event("call-ended").with("reason", reason).with("actor", endedBy).publish();
    }

    private boolean endsWith(Participant participant) {
        boolean byPolicy =
                group.type() == GroupType.PREARRANGED && group.policy().endsWithInitiator();
        // By the seat, because the initiator may have rejoined on a new leg.
        return participant.seat().isSameClient(initiator.seat())
                && (state == State.SETTING_UP || broadcast || byPolicy)
                && !priorities.isNeededBeyond(participant);
    }

    /** Ends a leg for the sake of another. The call goes on, even if it was waiting to answer this one. */
    private void displace(Participant participant, Admission newcomer) {
        Identity user = participant.seat().user();
        boolean evicted = !user.equals(newcomer.member().id());
        participant.dismiss(evicted ? WarningCode.TOO_MANY_PARTICIPANTS.refusal() : Refusal.of(487));
        roster.remove(participant);
        recalled.remove(participant.seat());
        if (evicted && !roster.hasJoined(user)) {
            event("call-displaced")
                    .user(user)
                    .with("by", newcomer.member().id())
                    .publish();
            conference.left(user);
        }
        if (participant.equals(initiator) && state == State.SETTING_UP) {
            activate();
        }
    }

    private void seat(Participant participant, Admission admission, Decision granted, News news) {
        CallMedia.Entry entry = admission.isRejoin() ? CallMedia.Entry.REJOINING : CallMedia.Entry.JOINING;
        MemberMedia streams =
                media.answer(admission.member(), entry, admission.invitation().offer());
        roster.add(participant);
        participant.listen();
        participant.priority().admitted(granted, news);
        answers.toJoiner(participant, streams, granted, !admission.isRejoin() && !admission.isChat());
        joined(participant);
    }

    private void review() {
        if (state != State.SETTING_UP) {
            return;
        }
        switch (setUp.verdict(priorities.isEmergency())) {
            case WAIT -> {}
            case ANSWER -> answerInitiator();
            case ABANDON -> release(EndReason.REQUIRED_MEMBER_ABSENT, WarningCode.ABANDONED_WITHOUT_REQUIRED.refusal());
            case FAIL -> release(EndReason.NOT_ANSWERED, Refusal.of(480, "too few members of the group answered"));
        }
    }

    private void answerInitiator() {
        MemberMedia streams;
        try {
            streams = media.answer(memberNow(initiator.seat()), CallMedia.Entry.INITIATING, request.offer());
        } catch (RefusedException e) {
            release(EndReason.NO_RESOURCES, e.refusal());
            return;
        }
        activate();
        answers.toInitiator(initiator, streams, decision, setUp.absent(), invitees.someLeftOut());
        joined(initiator);
        context.environment().running().setUpIn(initiator.waited());
    }

    /** Keeps the other nodes of a cluster able to resume the call, for as long as it has priority. */
    private void publish() {
        Optional<PriorityCall> now = Optional.of(invitations.priorityCall(request.offer()))
                .filter(call -> state != State.RELEASED && context.emergencies().priority() != CallPriority.NORMAL);
        if (!now.equals(published)) {
            published = now;
            context.environment().running().priorityCall(group.id(), now);
        }
    }

    private void activate() {
        state = State.ACTIVE;
        setUp.stop();
    }

    /** T4 has expired, though somebody may have taken the floor since. A chat call stays open in silence. */
    private void inactive() {
        if (state == State.ACTIVE
                && group.type() == GroupType.PREARRANGED
                && media.talker().isEmpty()) {
            release(EndReason.INACTIVITY);
        }
    }
}
