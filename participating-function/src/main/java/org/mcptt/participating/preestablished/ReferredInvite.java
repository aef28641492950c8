package org.mcptt.participating.preestablished;

import static org.mcptt.protocol.RefusedException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.session.Invitation;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.participating.call.SessionIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.location.LocationInfo;
import org.mcptt.protocol.refer.Referral;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Request;

/** The INVITE that a REFER stands for (10.1.1.3.1.2, 10.1.2.3.2, 11.1.1.3.1.2, 11.1.6.3.1.2), so that it meets the same checks. */
final class ReferredInvite {
    /** What a client may ask for. The rest of a URI's headers is ignored, as RFC 3261 19.1.5 advises. */
    private static final List<String> HONOURED = List.of(
            "Answer-Mode",
            Invitation.PRIV_ANSWER_MODE,
            Invitation.PRIVACY,
            "Resource-Priority",
            "Reject-Contact",
            "Alert-Info");

    private final Request refer;
    private final Referral referral;
    private final Identity target;
    private final SessionType type;
    private final McpttInfo info;

    /** Throws the refusal of a REFER that asks for no call that can be told. */
    ReferredInvite(Request refer, Referral referral, CallEnvironment environment) {
        this.refer = refer;
        this.referral = referral;
        Identity first = referral.target();
        Directory directory = environment.directory();
        McpttInfo said =
                refer.info().with(McpttInfo.in(referral.content().bodies()).orElse(McpttInfo.EMPTY));
        Optional<SessionType> stated = said.get(Parameter.SESSION_TYPE);
        boolean rejoins = SessionIdentities.isSession(first);
        // The list holds groups and users alike, so only the directory tells a private call that is labelled "chat".
        Optional<SessionType> between = Invitation.privateType(
                        said.without(Parameter.REQUEST_URI),
                        directory.user(first).isPresent())
                .filter(kind -> !rejoins);
        target = rejoins ? first : environment.identities().participating();
        if (between.isPresent()) {
            type = between.get();
            info = said.without(Parameter.REQUEST_URI).with(Parameter.SESSION_TYPE, type);
            return;
        }
        require(
                referral.targets().entries().size() == 1,
                WarningCode.NO_CALLED_PARTY.refusal().explained("a group call has one entry in its resource list"));
        Identity group = rejoins
                ? Objects.requireNonNull(environment.sessions().find(first).group())
                : first;
        type = stated.or(() -> directory.group(group).map(known -> known.type().sessionType()))
                .orElse(SessionType.PREARRANGED);
        info = said.with(Parameter.REQUEST_URI, group);
    }

    boolean isTo(Identity called) {
        return referral.targets().uris().contains(called);
    }

    SessionType type() {
        return type;
    }

    McpttInfo info() {
        return info;
    }

    Optional<SessionDescription> offer() {
        return SessionDescription.in(referral.content().bodies()).or(() -> SessionDescription.in(refer.bodies()));
    }

    /** Each is the URI's, or else the REFER's own. */
    SipHeaders headers() {
        SipHeaders inUri = referral.content().headers();
        return HONOURED.stream()
                .map(name -> (inUri.first(name).isPresent() ? inUri : refer.headers()).only(name))
                .reduce(SipHeaders.EMPTY, SipHeaders::with);
    }

    Request toRequest(Identity from, SessionDescription offer) {
        List<BodyPart> parts = new ArrayList<>(List.of(offer.toPart(), info.toPart()));
        List<BodyPart> location = LocationInfo.parts(refer.bodies());
        parts.addAll(location.isEmpty() ? LocationInfo.parts(referral.content().bodies()) : location);
        if (type.isPrivate()) {
            parts.add(referral.targets().toPart());
        }
        return new Request(
                "INVITE", target, headers().with("From", "<" + from + ">"), new Bodies(parts), refer.source());
    }
}
