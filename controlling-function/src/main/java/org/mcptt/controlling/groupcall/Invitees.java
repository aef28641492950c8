package org.mcptt.controlling.groupcall;

import java.util.LinkedHashSet;
import java.util.Set;
import org.mcptt.controlling.emergency.News;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Invitation;
import org.mcptt.media.CallMedia;
import org.mcptt.media.MemberMedia;
import org.mcptt.protocol.RefusedException;

/** Invites clients to one call (10.1.1.4.1.1), as far as its participant limit allows. */
final class Invitees {

    private final GroupCall call;
    private final Invitations invitations;
    private final Roster roster;
    private final CallMedia media;
    private final GroupContext context;
    private final Set<Seat> leftOut = new LinkedHashSet<>();

    Invitees(GroupCall call, Invitations invitations, Roster roster, CallMedia media, GroupContext context) {
        this.call = call;
        this.invitations = invitations;
        this.roster = roster;
        this.media = media;
        this.context = context;
    }

    boolean someLeftOut() {
        return !leftOut.isEmpty();
    }

    /** A client that is in the call, or on its way in, is left alone. */
    void invite(Seat seat, News news) {
        leftOut.remove(seat);
        if (roster.find(seat.user(), seat.client()).isPresent()) {
            return;
        }
        if (roster.isFull()) {
            leftOut.add(seat);
            return;
        }
        Participant participant = Participant.invited(call, seat, context);
        roster.add(participant);
        try {
            MemberMedia streams = media.offer(call.memberNow(seat));
            EmergencyMessage indicators = invitations.indicators(news);
            Invitation invitation = invitations.to(seat, streams.description(), indicators);
            participant.priority().invited(news, indicators.info());
            participant.invite(
                    streams,
                    leg -> context.participating().invite(invitation, leg),
                    context.environment().answerTimeout());
        } catch (RefusedException e) {

            participant.fail(e.refusal());
            roster.remove(participant);
        }
    }

    /** A client that has come in by itself is owed no invitation any more. */
    void arrived(Seat seat) {
        leftOut.removeIf(
                other -> other.user().equals(seat.user()) && other.client().equals(seat.client()));
    }

    /** Gives free places to those who were left out, so that radios that are off cannot keep an emergency unheard. */
    void fillUp() {
        while (!roster.isFull() && someLeftOut()) {
            Seat seat = leftOut.iterator().next();
            leftOut.remove(seat);
            if (context.affiliations().of(seat.user()).contains(seat.client())) {
                invite(seat, News.NONE);
            }
        }
    }
}
