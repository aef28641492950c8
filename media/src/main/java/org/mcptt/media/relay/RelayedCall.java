package org.mcptt.media.relay;

import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.media.CallMedia;
import org.mcptt.media.CallMedia.Entry;
import org.mcptt.media.MediaOptions;
import org.mcptt.media.MemberMedia;
import org.mcptt.media.detail.CallJournal;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.FloorEvents;
import org.mcptt.media.floor.FloorServer;
import org.mcptt.media.floor.FloorTerms;
import org.mcptt.media.floor.GeneralState;
import org.mcptt.media.floor.ImplicitRequest;
import org.mcptt.media.negotiation.Agreement;
import org.mcptt.media.negotiation.CallProfile;
import org.mcptt.media.negotiation.Negotiation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sdp.SessionDescription;

/** A call's media on the side of call control: it negotiates here, and sends the outcome to the call's loop. */
final class RelayedCall implements CallMedia {

    private final CallProfile profile;
    private final boolean learnAddresses;
    private final CallLoop loop;
    private final PortPool pool;
    private final Joints joints;
    private final Lanes shared;
    private final FloorServer floor;
    private final Switchboard switchboard;
    private final CallJournal journal;
    private final Reporting reporting;
    /** The users behind members that go by another ID. */
    private final Map<Identity, Identity> users = new HashMap<>();

    private final Set<RelayedMember> members = new HashSet<>();
    private final AtomicReference<List<Identity>> talkers = new AtomicReference<>(List.of());
    private Set<Identity> inEmergency = Set.of();
    private long lastSsrc;
    private boolean closed;

    RelayedCall(
            CallProfile profile,
            MediaOptions options,
            CallLoop loop,
            PortPool pool,
            Joints joints,
            Reporting reporting,
            Listener listener) {
        MediaMeters meters = reporting.meters();
        String callId = profile.options().callId();
        this.reporting = reporting;
        this.profile = profile;
        this.learnAddresses = options.learnAddresses();
        this.loop = loop;
        this.pool = pool;
        this.joints = joints;
        lastSsrc = profile.floorSsrc();
        floor = new FloorServer(options.floor(), profile.options(), loop, new FloorEvents() {
            @Override
            public void entered(GeneralState state, List<Identity> holders) {
                talkers.set(holders);
                meters.entered(state);
            }

            @Override
            public void inactive() {
                listener.inactive();
            }
        });
        journal = new CallJournal(
                callId,
                profile.codec().clockRate(),
                loop,
                InstantSource.system(),
                event -> loop.afterFlush(() -> reporting.events().accept(event)));
        switchboard = new Switchboard(profile, floor, loop, journal, meters);
        shared = takeLanes().orElseThrow(() -> new RefusedException(Refusal.tryLater("no media port is free")));
        reporting.details().started(callId, () -> CompletableFuture.supplyAsync(switchboard::detail, loop));
    }

    private Optional<Lanes> takeLanes() {
        Optional<Lanes> taken = pool.take(loop).map(Lanes::new);
        taken.ifPresent(lanes -> loop.execute(() -> switchboard.listen(lanes)));
        return taken;
    }

    @Override
    public void belongsTo(Identity group) {
        journal.belongsTo(group);
    }

    @Override
    public void identify(Identity member, Identity user) {
        users.put(member, user);
    }

    private Identity userOf(Identity member) {
        return users.getOrDefault(member, member);
    }

    @Override
    public boolean accepts(SessionDescription offer) {
        return profile.streams().accepts(offer, profile.codec());
    }

    @Override
    public MemberMedia answer(Member member, Entry entry, SessionDescription offer) {
        profile.streams().require(offer, profile.codec());
        RelayedMember media = new RelayedMember(member);
        Negotiation.Answer answer =
                media.negotiation.answerFirst(offer, entry, mayPromise(member, entry), media.audioSsrc);
        media.apply(offer, answer.agreement(), entry == Entry.INITIATING, answer.request());
        return media;
    }

    /** Whether an implicit request will get the floor, as far as this thread can tell, so that the answer may say so. */
    private boolean mayPromise(Member member, Entry entry) {
        return inEmergency.contains(member.id())
                ? talkers().stream().noneMatch(inEmergency::contains)
                : entry == Entry.INITIATING && talkers().isEmpty();
    }

    @Override
    public MemberMedia offer(Member member) {
        RelayedMember media = new RelayedMember(member);
        media.negotiation.offer();
        return media;
    }

    @Override
    public void setPriority(CallPriority priority, Set<Identity> usersInEmergency) {
        Set<Identity> urgent = priority == CallPriority.EMERGENCY ? Set.copyOf(usersInEmergency) : Set.of();
        inEmergency = urgent;
        loop.execute(() -> floor.setPriority(priority, urgent));
    }

    @Override
    public List<Identity> talkers() {
        return Objects.requireNonNull(talkers.get());
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            // Floor control ends first, so that the members' leaving sends nothing.
            loop.execute(switchboard::close);
            List.copyOf(members).forEach(RelayedMember::leave);
            loop.execute(shared.ports()::close);
            loop.execute(() -> reporting.details().ended(profile.options().callId(), switchboard.detail()));
        }
    }

    /** To learn an address, the server must know the sender by the port that it sends to. */
    private Lanes lanesFor(Member member) {
        if (!learnAddresses || closed) {
            return shared;
        }
        return takeLanes().orElseGet(() -> {
            reporting
                    .events()
                    .accept(journal.event("media-address-unlearnt")
                            .user(userOf(member.id()))
                            .with("cause", "no media port is free"));
            return shared;
        });
    }

    private final class RelayedMember implements MemberMedia {
        private final Identity id;

        private final Lanes lanes;
        private final Negotiation negotiation;
        private final long audioSsrc = ++lastSsrc;
        private boolean multiTalker;
        private boolean joined;

        RelayedMember(Member member) {
            id = member.id();
            multiTalker = member.multiTalker();
            lanes = lanesFor(member);
            negotiation = new Negotiation(
                    profile, member, lanes.ports().speechPort(), lanes.ports().floorPort());
            if (!closed) {
                members.add(this);
            }
        }

        @Override
        public SessionDescription description() {
            return negotiation.description();
        }

        @Override
        public boolean answered(SessionDescription answer) {
            try {
                apply(answer, negotiation.answered(answer), false, ImplicitRequest.NONE);
                return true;
            } catch (RefusedException e) {
                reporting
                        .events()
                        .accept(journal.event("media-answer-refused")
                                .user(userOf(id))
                                .with("cause", e.refusal().cause()));
                return false;
            }
        }

        @Override
        public SessionDescription reoffer(SessionDescription offer) {
            Agreement agreement = negotiation.answerAgain(offer);
            if (joined) {
                apply(offer, agreement, false, ImplicitRequest.NONE);
            }
            return description();
        }

        @Override
        public SessionDescription upgrade(SessionDescription offer) {
            if (!joined) {
                return reoffer(offer);
            }
            Negotiation.Answer answer = negotiation.answerUpgrade(offer, audioSsrc);
            apply(offer, answer.agreement(), false, ImplicitRequest.NONE);
            if (answer.request() == ImplicitRequest.ACCEPTED) {
                loop.execute(() -> switchboard.upgrade(this, audioSsrc));
            }
            return description();
        }

        @Override
        public void changeRights(Member changed) {
            multiTalker = changed.multiTalker();
            negotiation
                    .changeRights(changed)
                    .ifPresent(agreement ->
                            loop.execute(() -> switchboard.changeRights(this, agreement, changed.multiTalker())));
        }

        private void apply(SessionDescription theirs, Agreement agreement, boolean initiator, ImplicitRequest request) {
            if (!members.contains(this)) {
                return;
            }
            if (joined) {
                loop.execute(() -> switchboard.renegotiate(this, agreement));
                return;
            }
            joined = true;
            Arrival arrival = arrival(agreement.terms(), initiator, request);
            Identity user = userOf(id);
            Instant now = journal.now();
            Function<Attendee, Ways> connect;
            if (Joints.isSpliced(theirs)) {
                Optional<Joint> joint = joints.find(theirs);
                joint.ifPresent(found -> found.connect(
                        switchboard.endFor(this), profile.options().callId(), user));
                connect = attendee -> Ways.through(joint);
            } else {
                connect = attendee -> lanes.connect(attendee, lanes != shared);
            }
            loop.execute(() -> switchboard.join(this, arrival, agreement, connect, journal.join(user, now)));
        }

        /** A user who is listened to counts as the initiator, whoever has called, and need not ask for the floor. */
        private Arrival arrival(FloorTerms terms, boolean initiator, ImplicitRequest request) {
            if (profile.options().mode() != Mode.AMBIENT_LISTENING) {
                return new Arrival(id, terms, audioSsrc, initiator, multiTalker, request);
            }
            return new Arrival(
                    id,
                    terms,
                    audioSsrc,
                    terms.mayTalk(),
                    false,
                    terms.mayTalk() ? ImplicitRequest.GRANTED : ImplicitRequest.NONE);
        }

        @Override
        public void leave() {
            if (members.remove(this)) {
                loop.execute(() -> switchboard.leave(this));
                if (lanes != shared) {
                    loop.execute(lanes.ports()::close);
                }
            }
        }
    }
}
