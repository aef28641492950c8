package org.mcptt.controlling.groupcall;

import static org.mcptt.protocol.RefusedException.require;

import java.util.Optional;
import java.util.Set;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.emergency.EmergencyRequest;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;

/**
 * A request to start, join or rejoin a call, and the checks that it has to pass, in the order of 10.1.1.4.2,
 * 10.1.1.4.5.1 and 10.1.2.4.1.1.
 */
public record Admission(Invitation invitation, Group group, Member member, ClientId client) {
    /** The checks that need nothing of the group's state. Returns the group that the invitation is for. */
    public static Identity groupOf(Invitation invitation, CallEnvironment environment) {
        Optional<Identity> rejoined = environment.running().groupOf(invitation.target());
        require(rejoined.isPresent() || !RunningCalls.isSession(invitation.target()), WarningCode.NO_SUCH_CALL);
        environment.requireUsable(invitation);
        Identity group = rejoined.orElseGet(() -> invitation.info().require(Parameter.REQUEST_URI));
        require(environment.directory().group(group).isPresent(), WarningCode.NO_GROUP_DOCUMENT);
        return group;
    }

    /** The checks against the group document (6.3.5.2). */
    static Admission check(Invitation invitation, Group group, GroupAffiliations affiliations) {
        McpttInfo info = invitation.info();
        boolean chat = group.type() == GroupType.CHAT;
        require(!group.disabled(), WarningCode.GROUP_DISABLED);
        Member member = group.member(info.require(Parameter.CALLING_USER_ID))
                .orElseThrow(() -> new RefusedException(
                        RunningCalls.isSession(invitation.target())
                                ? WarningCode.MAY_NOT_JOIN
                                : WarningCode.NOT_A_MEMBER));
        SessionType type = group.type().sessionType();
        require(
                info.get(Parameter.SESSION_TYPE).orElse(type) == type,
                chat ? WarningCode.GROUP_IS_CHAT : WarningCode.GROUP_IS_PREARRANGED);
        require(!group.preconfiguredOnly(), WarningCode.PRECONFIGURED_GROUP);
        require(!(chat && info.is(Parameter.BROADCAST_IND)), WarningCode.INVALID_COMBINATION);

        // A server of an early release names no client, which is clear enough if the user has just one.
        Set<ClientId> affiliated = affiliations.of(member.id());
        ClientId client = affiliated.size() == 1
                ? info.get(Parameter.CLIENT_ID).orElse(affiliated.iterator().next())
                : info.get(Parameter.CLIENT_ID).orElseGet(() -> {
                    require(chat || !affiliated.isEmpty(), WarningCode.NOT_AFFILIATED);
                    return info.require(Parameter.CLIENT_ID);
                });
        return new Admission(invitation, group, member, client);
    }

    EmergencyRequest request() {
        return new EmergencyRequest(
                new Recipient(member.id(), client),
                AuditEntry.Cause.INVITE,
                invitation.info(),
                invitation.location(),
                invitation.headers());
    }

    boolean isRejoin() {
        return RunningCalls.isSession(invitation.target());
    }

    boolean isChat() {
        return group.type() == GroupType.CHAT;
    }

    /**
     * Whether the member may enter; the last steps before the participant limit.
     *
     * @param emergency whether it is an emergency call, which does not depend on who else is affiliated
     */
    void checkEntry(GroupAffiliations affiliations, boolean callRuns, boolean emergency) {
        Set<ClientId> clients = affiliations.of(member.id());
        // A request for a priority call affiliates its client (9.2.2.3.6).
        boolean affiliated = clients.contains(client) || request().asked() != CallPriority.NORMAL;
        if (isRejoin()) {
            require(member.mayJoin(), WarningCode.MAY_NOT_JOIN);
            require(affiliated, WarningCode.NOT_AFFILIATED);
        } else if (isChat()) {
            require(member.mayJoin(), WarningCode.MAY_NOT_JOIN_CHAT);
            GroupAffiliations.requireWithinLimit(clients.size() + (affiliated ? 0 : 1));
        } else if (callRuns) {
            require(affiliated, WarningCode.NOT_AFFILIATED);
            require(member.mayJoin(), WarningCode.MAY_NOT_JOIN);
        } else {
            require(affiliated, WarningCode.NOT_AFFILIATED);
            require(member.mayInitiate(), WarningCode.MAY_NOT_INITIATE);
            int members = affiliations.members() + (clients.isEmpty() ? 1 : 0);
            require(emergency || members >= group.policy().minimumAffiliated(), WarningCode.ABANDONED_WITHOUT_REQUIRED);
            require(
                    emergency
                            || group.members().values().stream()
                                    .noneMatch(other -> other.affiliationRequired()
                                            && !other.equals(member)
                                            && affiliations.of(other.id()).isEmpty()),
                    WarningCode.REQUIRED_NOT_AFFILIATED);
        }
    }
}
