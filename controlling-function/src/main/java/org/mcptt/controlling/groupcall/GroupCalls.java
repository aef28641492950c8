package org.mcptt.controlling.groupcall;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.emergency.Decision;
import org.mcptt.controlling.emergency.GroupEmergencies;
import org.mcptt.controlling.emergency.News;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Leads each request for a group to the call that is running, or starts one. A group has one call at a time. */
public final class GroupCalls {
    private static final Logger LOG = LoggerFactory.getLogger(GroupCalls.class);

    private final GroupContext context;
    private final Mailbox mailbox;
    private final GroupAffiliations affiliations;
    private final GroupEmergencies emergencies;
    private @Nullable GroupCall call;

    public GroupCalls(GroupContext context) {
        this.context = context;
        this.mailbox = context.mailbox();
        this.affiliations = context.affiliations();
        this.emergencies = context.emergencies();
    }

    /** Any thread may call. */
    public Leg invite(Invitation invitation, Leg inviter) {
        ParticipantLeg leg = new ParticipantLeg(inviter, mailbox.now());
        mailbox.execute(() -> RefusedException.guard(() -> admit(invitation, leg), inviter::reject));
        return new PostedLeg(mailbox, leg);
    }

    /** Any thread may call. */
    public Watch watchConference(Identity session, Identity user, Watcher<ConferenceInfo> watcher) {
        mailbox.execute(() ->
                RefusedException.guard(() -> running(session).conference().watch(user, watcher), watcher::refuse));
        return () -> mailbox.execute(() -> {
            if (call != null) {
                call.conference().unwatch(user, watcher);
            }
        });
    }

    public boolean hasCall() {
        return call != null;
    }

    /** Sets up again the call that the group had on another node, if the group still has priority. */
    public void resume(PriorityCall lost) {
        if (call == null && emergencies.priority() != CallPriority.NORMAL) {
            RefusedException.guard(
                    () -> resume(lost.admission(
                            context.document(), context.environment().identities())),
                    refusal -> LOG.error("The priority call of {} cannot be resumed: {}", context.id(), refusal));
        }
        if (call == null) {
            context.environment().running().priorityCall(context.id(), Optional.empty());
        }
    }

    private void resume(Admission admission) {
        // The invitations mention the declarer's alert only if there is one.
        Decision standing = new Decision(
                admission.request(), emergencies.priority(), false, Decision.AlertStep.RAISE, McpttInfo.EMPTY);
        GroupCall resumed = new GroupCall(
                admission, standing, new ParticipantLeg(AbsentLeg.INSTANCE, mailbox.now()), context, () -> call = null);
        call = resumed;
        resumed.resume(context.seats(admission.group()));
    }

    public List<Identity> talkers() {
        return call == null ? List.of() : call.talkers();
    }

    public void changed(News news) {
        if (call != null) {
            call.reprioritise(news);
        }
    }

    /** An operator has changed or removed the group. */
    public void documentChanged(Optional<Group> document) {
        if (call != null) {
            call.endIfClosed();
        }
        if (call != null && document.isPresent()) {
            call.membersChanged(document.get().members());
        }
    }

    /** Late entry (10.1.1.4.6). The invitation tells the client the group's state. */
    public void affiliated(Recipient client, News state) {
        GroupCall current = call;
        if (current != null && current.group().type() == GroupType.PREARRANGED) {
            current.group()
                    .member(client.user())
                    .ifPresent(member -> current.invite(new Seat(member, client.client()), state));
        }
    }

    public void deaffiliated(Identity user, ClientId client) {
        if (call != null) {
            call.expel(user, client);
        }
        if (call != null
                && call.group().type() == GroupType.PREARRANGED
                && emergencies.priority() != CallPriority.EMERGENCY
                && affiliations.members() < call.group().policy().minimumAffiliated()) {
            call.release(EndReason.TOO_FEW_AFFILIATED);
        }
    }

    private GroupCall running(Identity session) {
        if (call == null || !call.session().user().equals(session.user())) {
            throw new RefusedException(WarningCode.NO_SUCH_CALL);
        }
        return call;
    }

    private void admit(Invitation invitation, ParticipantLeg leg) {
        Group group = context.document();
        GroupCall current = RunningCalls.isSession(invitation.target()) ? running(invitation.target()) : call;
        RefusedException.require(current == null || current.accepts(invitation.offer()), Refusal.noCodec());
        Admission admission = Admission.check(invitation, group, affiliations);
        Decision decision = emergencies.decide(admission.request(), group);
        boolean emergency =
                decision.declares() == CallPriority.EMERGENCY || emergencies.priority() == CallPriority.EMERGENCY;
        // An initiator that calls again has lost its first leg. If the call hangs on that leg, it starts afresh.
        GroupCall joined = current == null || (!admission.isRejoin() && current.dependsOn(admission)) ? null : current;
        if (joined == null
                && decision.declares() == CallPriority.NORMAL
                && emergencies.priority() == CallPriority.NORMAL) {
            context.environment().running().requireRoomForOrdinaryCall();
        }
        admission.checkEntry(affiliations, joined != null, emergency);
        RefusedException.require(joined == null || joined.hasRoomFor(admission), WarningCode.TOO_MANY_PARTICIPANTS);
        if (admission.isChat()) {
            // Only when nothing can fail any more, and so that the user's server hears of it before the 200.
            leg.beforeAnswer(() -> {
                if (affiliations.addImplicitly(admission.member().id(), admission.client())) {
                    emergencies.reminders().joined(admission.request().sender());
                }
            });
        }
        if (current != null && joined == null) {
            current.release(EndReason.INITIATOR_LEFT);
        }
        emergencies.carryOut(decision, news -> {
            if (joined != null) {
                joined.join(admission, decision, news, leg);
            } else {
                RefusedException.guard(
                        () -> start(admission, decision, news, leg),
                        refusal -> leg.far().reject(context.explaining(refusal)));
            }
        });
    }

    /** A chat call invites nobody, unless it is opened by a request for an emergency or imminent peril call. */
    private void start(Admission admission, Decision decision, News news, ParticipantLeg leg) {
        Seat caller = Seat.of(admission);
        List<Seat> invitees = admission.isChat() && decision.declares() == CallPriority.NORMAL
                ? List.of()
                : context.seats(admission.group()).stream()
                        .filter(seat -> !seat.equals(caller))
                        .toList();
        int minimum =
                CallSetUp.minimumToStart(admission.group().policy(), emergencies.priority() == CallPriority.EMERGENCY);
        RefusedException.require(
                admission.isChat() || invitees.size() >= minimum,
                Refusal.of(480, "too few other members of the group are affiliated"));
        GroupCall started = new GroupCall(admission, decision, leg, context, () -> call = null);
        call = started;
        started.start(invitees, news);
    }
}
