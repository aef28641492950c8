package org.mcptt.controlling.groupcall;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.conference.ConferenceInfo;

/** Leads each request for a group to the call that is running, or starts one. A group has one call at a time. */
public final class GroupCalls {
    private final Identity groupId;
    private final Mailbox mailbox;
    private final GroupAffiliations affiliations;
    private final ParticipatingFunction participating;
    private final CallEnvironment environment;
    private @Nullable GroupCall call;

    public GroupCalls(
            Identity groupId,
            Mailbox mailbox,
            GroupAffiliations affiliations,
            ParticipatingFunction participating,
            CallEnvironment environment) {
        this.groupId = groupId;
        this.mailbox = mailbox;
        this.affiliations = affiliations;
        this.participating = participating;
        this.environment = environment;
    }

    /** Any thread may call. */
    public Leg invite(Invitation invitation, Leg inviter) {
        ParticipantLeg leg = new ParticipantLeg(inviter);
        mailbox.execute(() -> RefusedException.guard(() -> admit(invitation, leg), inviter::reject));
        return new PostedLeg(mailbox, leg);
    }

    /** Any thread may call. */
    public Watch watchConference(Identity session, Identity user, Watcher<ConferenceInfo> watcher) {
        mailbox.execute(() -> RefusedException.guard(() -> running(session).watch(user, watcher), watcher::refuse));
        return () -> mailbox.execute(() -> {
            if (call != null) {
                call.unwatch(user, watcher);
            }
        });
    }

    /** Late entry (10.1.1.4.6). */
    public void affiliated(Identity user, ClientId client) {
        if (call != null && call.group().type() == GroupType.PREARRANGED) {
            call.inviteLate(user, client);
        }
    }

    public void deaffiliated(Identity user, ClientId client) {
        if (call != null) {
            call.expel(user, client);
        }
        if (call != null
                && call.group().type() == GroupType.PREARRANGED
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
        Group group = environment
                .directory()
                .group(groupId)
                .orElseThrow(() -> new RefusedException(WarningCode.NO_GROUP_DOCUMENT));
        GroupCall current = RunningCalls.isSession(invitation.target()) ? running(invitation.target()) : call;
        RefusedException.require(current == null || current.accepts(invitation.offer()), Refusal.noCodec());
        Admission admission = Admission.check(invitation, group, affiliations);
        // An initiator that calls again has lost its first leg. If the call hangs on that leg, it starts afresh.
        boolean restarts = current != null && !admission.isRejoin() && current.dependsOn(admission);
        admission.checkEntry(affiliations, current != null && !restarts);
        if (admission.isChat()) {
            // Only when nothing can fail any more, and so that the user's server hears of it before the 200.
            leg.beforeAnswer(() -> affiliations.addImplicitly(admission.member().id(), admission.client()));
        }
        if (current != null && !restarts) {
            current.join(admission, leg);
        } else {
            if (current != null) {
                current.release(EndReason.INITIATOR_LEFT);
            }
            start(admission, leg);
        }
    }

    private void start(Admission admission, ParticipantLeg leg) {
        List<Seat> invitees = admission.isChat() ? List.of() : invitees(admission);
        RefusedException.require(
                admission.isChat()
                        || invitees.size() >= admission.group().policy().minimumToStart(),
                Refusal.of(480, "too few other members of the group are affiliated"));
        GroupCall started = new GroupCall(admission, leg, mailbox, participating, environment, () -> call = null);
        call = started;
        started.start(invitees);
    }

    /** Every other affiliated client, those of required members first (6.3.5.5). */
    private List<Seat> invitees(Admission admission) {
        Seat caller = Seat.of(admission);
        return admission.group().members().values().stream()
                .sorted(Comparator.comparing(member -> !member.required()))
                .flatMap(member -> affiliations.of(member.id()).stream().map(client -> new Seat(member, client)))
                .filter(seat -> !seat.equals(caller))
                .toList();
    }
}
