package org.mcptt.controlling.groupcall;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.media.CallMedia;
import org.mcptt.media.MemberMedia;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One group call, from the initiator's INVITE to its release. It lives in the mailbox of its group. */
final class GroupCall {
    private static final Logger LOG = LoggerFactory.getLogger(GroupCall.class);

    private enum State {
        /** Members are invited, and the initiator waits for its answer. */
        SETTING_UP,
        ACTIVE,
        RELEASED
    }

    private final String id = UUID.randomUUID().toString();
    private final Group group;
    private final Identity session;
    private final boolean broadcast;
    private final Invitation request;
    private final Participant initiator;
    private final Instant started;
    private final Mailbox mailbox;
    private final ParticipatingFunction participating;
    private final CallEnvironment environment;
    private final Runnable onRelease;
    private final CallMedia media;
    private final Roster roster = new Roster();
    private final CallSetUp setUp;
    private final ConferenceWatchers watchers;
    private State state = State.SETTING_UP;
    private Timeout tng3 = Timeout.NONE;
    private boolean rung;
    private boolean someLeftOut;
    private @Nullable Instant ended;
    private @Nullable EndReason endReason;

    GroupCall(
            Admission admission,
            ParticipantLeg leg,
            Mailbox mailbox,
            ParticipatingFunction participating,
            CallEnvironment environment,
            Runnable onRelease) {
        this.group = admission.group();
        this.request = admission.invitation();
        this.broadcast = request.info().is(Parameter.BROADCAST_IND);
        this.session = environment.identities().newSession(RunningCalls.SESSION_PREFIX);
        this.started = mailbox.now();
        this.mailbox = mailbox;
        this.watchers = new ConferenceWatchers(mailbox);
        this.participating = participating;
        this.environment = environment;
        this.onRelease = onRelease;
        this.initiator = Participant.calling(this, Seat.of(admission), leg, mailbox);
        CallPolicy policy = group.policy();
        this.setUp = new CallSetUp(policy, roster);
        this.media = environment
                .media()
                .open(
                        request.offer(),
                        new CallMedia.Options(id, broadcast, policy.queueing(), policy.audioCutIn(), policy.hangTime()),
                        () -> mailbox.execute(this::inactive));
    }

    Group group() {
        return group;
    }

    Identity session() {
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

    /** Invites the members, and answers the initiator as soon as the group allows. */
    void start(List<Seat> invitees) {
        LOG.info("Call {} of {} started by {}", id, group.id(), initiator.seat().user());
        environment.running().add(this);
        roster.add(initiator);
        initiator.listen();
        group.policy()
                .maxDuration()
                .ifPresent(limit -> tng3 = mailbox.schedule(limit, () -> release(EndReason.MAXIMUM_DURATION)));
        if (group.type() == GroupType.CHAT) {
            answerInitiator();
            return;
        }
        List<Identity> required = invitees.stream()
                .filter(seat -> seat.member().required()
                        && !seat.user().equals(initiator.seat().user()))
                .map(Seat::user)
                .toList();
        setUp.start(required, mailbox, this::review);
        invitees.forEach(this::invite);
        required.forEach(setUp::changed);
        review();
    }

    /** Takes in a member who asks to join or rejoin. A leg that the client still has is stale, and gives way. */
    void join(Admission admission, ParticipantLeg leg) {
        Optional<Participant> stale = roster.find(admission.member().id(), admission.client());
        RefusedException.require(stale.isPresent() || !isFull(), WarningCode.TOO_MANY_PARTICIPANTS);
        CallMedia.Entry entry = admission.isRejoin() ? CallMedia.Entry.REJOINING : CallMedia.Entry.JOINING;
        // The old leg leaves first: the new one may well have the same media addresses.
        stale.ifPresent(this::dismiss);
        try {
            MemberMedia streams = media.answer(
                    admission.member(), entry, admission.invitation().offer());
            Participant participant = Participant.calling(this, Seat.of(admission), leg, mailbox);
            roster.add(participant);
            participant.listen();
            boolean exists = !admission.isRejoin() && !admission.isChat();
            McpttInfo info = broadcast ? McpttInfo.EMPTY.with(Parameter.BROADCAST_IND, true) : McpttInfo.EMPTY;
            participant.answer(
                    streams,
                    acceptance(streams, info, exists ? List.of(WarningCode.SESSION_EXISTS.warning()) : List.of()));
            joined(participant);
        } catch (RefusedException e) {
            stale.ifPresent(this::gone);
            throw e;
        }
    }

    void inviteLate(Identity user, ClientId client) {
        if (roster.find(user, client).isEmpty()) {
            group.member(user).ifPresent(member -> invite(new Seat(member, client)));
        }
    }

    /** Removes a client that has de-affiliated. */
    void expel(Identity user, ClientId client) {
        roster.find(user, client).ifPresent(participant -> {
            participant.dismiss(WarningCode.NOT_AFFILIATED.refusal());
            gone(participant);
        });
    }

    /** 10.1.3.4.1. */
    void watch(Identity user, Watcher<ConferenceInfo> watcher) {
        RefusedException.require(
                roster.hasJoined(user) && group.allow().contains(GroupPermission.CONFERENCE_STATE),
                WarningCode.NO_CONFERENCE_EVENTS);
        RefusedException.require(!broadcast, WarningCode.NO_SUBSCRIPTION_IN_BROADCAST);
        watchers.add(user, watcher, conference());
    }

    void unwatch(Identity user, Watcher<ConferenceInfo> watcher) {
        watchers.remove(user, watcher);
    }

    /** Any thread may ask. */
    CompletableFuture<RunningCall> view() {
        return CompletableFuture.supplyAsync(() -> new RunningCall(record(), media.talker()), mailbox);
    }

    void ringing() {
        if (state == State.SETTING_UP && !rung) {
            rung = true;
            initiator.far().ring(Progress.RINGING);
        }
    }

    void joined(Participant participant) {
        roster.markJoined(participant);
        watchers.show(this::conference);
        setUp.changed(participant.seat().user());
        review();
    }

    /** A leg is over, whether or not it ever joined. Applies the release policy of 6.3.8.1. */
    void gone(Participant participant) {
        boolean wasIn = roster.remove(participant);
        Identity user = participant.seat().user();
        setUp.changed(user);
        if (endsWith(participant)) {
            release(state == State.SETTING_UP ? EndReason.CANCELLED : EndReason.INITIATOR_LEFT);
        } else if (state == State.ACTIVE && (roster.size() <= 1 || roster.joined() == 0)) {
            release(EndReason.PARTICIPANTS_LEFT);
        } else {
            if (wasIn) {
                if (!roster.hasJoined(user)) {
                    watchers.end(user);
                }
                watchers.show(this::conference);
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
        ended = mailbox.now();
        endReason = reason;
        setUp.stop();
        tng3.cancel();
        // Closed first, so that the floor is not handed on to those who are about to be released.
        media.close();
        roster.all().forEach(participant -> participant.dismiss(toInitiator));
        watchers.endAll();
        onRelease.run();
        environment.running().remove(this, reason, record());
        LOG.info("Call {} of {} ended: {}", id, group.id(), reason.keyword());
    }

    private boolean endsWith(Participant participant) {
        boolean byPolicy =
                group.type() == GroupType.PREARRANGED && group.policy().endsWithInitiator();
        // By the seat, because the initiator may have rejoined on a new leg.
        return participant.seat().isSameClient(initiator.seat())
                && (state == State.SETTING_UP || broadcast || byPolicy);
    }

    private boolean isFull() {
        return roster.size() >= group.policy().maxParticipants().orElse(Integer.MAX_VALUE);
    }

    private void dismiss(Participant stale) {
        stale.dismiss(Refusal.of(487));
        roster.remove(stale);
    }

    /** 10.1.1.4.1.1. */
    private void invite(Seat seat) {
        if (isFull()) {
            someLeftOut = true;
            return;
        }
        Participant participant = Participant.invited(this, seat, mailbox);
        roster.add(participant);
        try {
            MemberMedia streams = media.offer(seat.member());
            Invitation invitation = invitation(seat, streams.description());
            participant.invite(streams, leg -> participating.invite(invitation, leg), environment.answerTimeout());
        } catch (RefusedException e) {
            LOG.warn("Call {}: {} cannot be invited: {}", id, seat.user(), e.refusal());
            participant.fail(e.refusal());
            roster.remove(participant);
        }
    }

    private Invitation invitation(Seat seat, SessionDescription offer) {
        McpttInfo info = McpttInfo.EMPTY
                .with(Parameter.SESSION_TYPE, group.type().sessionType())
                .with(Parameter.REQUEST_URI, seat.user())
                .with(Parameter.CALLING_USER_ID, initiator.seat().user())
                .with(Parameter.CALLING_GROUP_ID, group.id())
                .with(Parameter.CLIENT_ID, seat.client());
        if (seat.member().required()) {
            info = info.with(Parameter.REQUIRED, true);
        }
        if (broadcast) {
            info = info.with(Parameter.BROADCAST_IND, true);
        }
        ServiceIdentities identities = environment.identities();
        return new Invitation(
                identities.participating(),
                identities.controlling(),
                info,
                offer,
                session,
                true,
                null,
                SipHeaders.EMPTY);
    }

    private void review() {
        if (state != State.SETTING_UP) {
            return;
        }
        switch (setUp.verdict()) {
            case WAIT -> {}
            case ANSWER -> answerInitiator();
            case ABANDON -> release(EndReason.REQUIRED_MEMBER_ABSENT, WarningCode.ABANDONED_WITHOUT_REQUIRED.refusal());
            case FAIL -> release(EndReason.NOT_ANSWERED, Refusal.of(480, "too few members of the group answered"));
        }
    }

    private void answerInitiator() {
        MemberMedia streams;
        try {
            streams = media.answer(initiator.seat().member(), CallMedia.Entry.INITIATING, request.offer());
        } catch (RefusedException e) {
            release(EndReason.NO_RESOURCES, e.refusal());
            return;
        }
        state = State.ACTIVE;
        setUp.stop();
        List<Identity> absent = setUp.absent();
        List<Warning> warnings = new ArrayList<>();
        if (!absent.isEmpty()) {
            warnings.add(WarningCode.PROCEEDED_WITHOUT_REQUIRED.warning());
        }
        if (someLeftOut) {
            warnings.add(WarningCode.TOO_MANY_PARTICIPANTS.warning());
        }
        initiator.answer(streams, acceptance(streams, McpttInfo.EMPTY, warnings));
        joined(initiator);
        if (!absent.isEmpty() && initiatorMay(UserPermission.TO_RECEIVE_NON_ACKNOWLEDGED_USERS_INFORMATION)) {
            initiator.far().inform(McpttInfo.EMPTY.withAll(Parameter.NON_ACKNOWLEDGED_USER, absent));
        }
    }

    private boolean initiatorMay(UserPermission permission) {
        return environment.directory().permits(initiator.seat().user(), permission);
    }

    private Acceptance acceptance(MemberMedia streams, McpttInfo info, List<Warning> warnings) {
        return new Acceptance(
                streams.description(), session, environment.identities().controlling(), info, warnings);
    }

    /** T4 has expired, though somebody may have taken the floor since. A chat call stays open in silence. */
    private void inactive() {
        if (state == State.ACTIVE
                && group.type() == GroupType.PREARRANGED
                && media.talker().isEmpty()) {
            release(EndReason.INACTIVITY);
        }
    }

    private ConferenceInfo conference() {
        return new ConferenceInfo(group.id(), 0, roster.endpoints());
    }

    private CallRecord record() {
        return new CallRecord(
                id,
                group.id(),
                group.type(),
                broadcast,
                initiator.seat().user(),
                started,
                ended,
                endReason == null ? null : endReason.keyword(),
                roster.records());
    }
}
