package org.mcptt.controlling.privatecall;

import java.util.function.BiFunction;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Fork;
import org.mcptt.domain.session.Leg;
import org.mcptt.media.CallMedia;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sdp.SessionDescription;

/** One callee's branch of the invitation. */
final class Invitee implements Fork.Branch {
    private final Party party;
    private final CallMedia media;
    private final BiFunction<SessionDescription, Leg, Leg> send;

    /**
     * Makes one.
     *
     * @param send given the offer and our end of the leg, sends the invitation and returns the callee's end
     */
    Invitee(Party party, CallMedia media, BiFunction<SessionDescription, Leg, Leg> send) {
        this.party = party;
        this.media = media;
        this.send = send;
    }

    @Override
    public Leg invite(Leg inviter) {
        party.use(media.offer(party.member()));
        return send.apply(party.media().description(), inviter);
    }

    @Override
    public Acceptance accepted(Acceptance acceptance) {
        party.heard(acceptance.info(), acceptance.answer());
        RefusedException.require(
                party.media().answered(acceptance.answer()),
                Refusal.of(488, "the SDP answer of the called client cannot be used"));
        party.join();
        return acceptance;
    }

    @Override
    public void lost(Refusal refusal) {
        party.leave(refusal);
    }
}
