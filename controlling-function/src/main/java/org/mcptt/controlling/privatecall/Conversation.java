package org.mcptt.controlling.privatecall;

import static org.mcptt.protocol.RefusedException.require;

import java.util.List;
import java.util.function.Consumer;
import org.mcptt.controlling.emergency.EmergencyOptions;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.Update;
import org.mcptt.media.CallMedia;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/** The two parties of an answered call: what either changes by re-INVITE, and what each is then told. */
final class Conversation {
    private final Party caller;
    private final Party callee;
    private final CallMedia.Mode mode;
    private final CallMedia media;
    private final PrivateEmergency emergency;
    private final Directory directory;
    private final List<Briefing> briefings;

    Conversation(
            Party caller,
            Party callee,
            CallMedia.Mode mode,
            CallMedia media,
            PrivateEmergency emergency,
            PrivateEnvironment environment,
            Mailbox mailbox) {
        EmergencyOptions options = environment.emergencies().options();
        SipHeaders quiet = mode == CallMedia.Mode.AMBIENT_LISTENING ? Mcptt.NULL_ALERT : SipHeaders.EMPTY;
        this.caller = caller;
        this.callee = callee;
        this.mode = mode;
        this.media = media;
        this.emergency = emergency;
        this.directory = environment.calls().directory();
        this.briefings = List.of(
                new Briefing(caller, callee, quiet, emergency, options, mailbox),
                new Briefing(callee, caller, quiet, emergency, options, mailbox));
    }

    CallMedia.Mode mode() {
        return mode;
    }

    /** An offer as the media are to answer it. */
    SessionDescription usable(SessionDescription offer) {
        return mode == CallMedia.Mode.FULL_DUPLEX ? offer.withoutFloorControl() : offer;
    }

    /** A re-INVITE: new media, an upgrade or a cancellation. It throws the refusal of one that changes nothing. */
    void change(Party party, Update update, Consumer<Update.Reply> reply) {
        SessionDescription offer = update.offer() == null ? null : usable(update.offer());
        require(offer == null || media.accepts(offer), Refusal.noCodec());
        // What stands as an offer here may be a client's answer to our re-INVITE, and to refuse that ends the call.
        require(
                offer == null
                        || mode != CallMedia.Mode.PRIVATE
                        || emergency.standing().isEmergency()
                        || offer.floorControl().isPresent(),
                Refusal.of(488, "the call has floor control, and the offer has none"));
        User user = directory.profile(party.user());
        Party other = party.equals(caller) ? callee : caller;
        PrivateEmergency.Request change = new PrivateEmergency.Request(
                user, other.user(), AuditEntry.Cause.RE_INVITE, update.info(), update.headers(), update.location());
        PrivateEmergency.Grant grant = emergency.judge(change);
        Standing before = emergency.standing();
        party.heard(McpttInfo.EMPTY, update.offer());
        emergency.carryOut(change, grant);
        SessionDescription answer = null;
        if (offer != null) {
            answer = update.info().is(Parameter.EMERGENCY_IND)
                    ? party.media().upgrade(offer)
                    : party.media().reoffer(offer);
        }
        reply.accept(new Update.Accepted(answer, grant.warnings()));
        follow(party, change, grant, before);
    }

    /** What comes after the 200 to a party's request. */
    void follow(Party party, PrivateEmergency.Request answered, PrivateEmergency.Grant grant, Standing before) {
        if (!grant.shortfall().equals(McpttInfo.EMPTY)) {
            party.leg().inform(grant.shortfall());
        }
        briefings.get(party.equals(caller) ? 0 : 1).answered(answered, before);
        briefings.forEach(Briefing::proceed);
    }

    void stop() {
        briefings.forEach(Briefing::stop);
    }
}
