package org.mcptt.controlling.privatecall;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.Indicators;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipHeaders;

/** Writes the invitations of one private call (11.1.1.4.1, 11.1.6.4.1), and what its caller is told of their outcome. */
final class Invitations {
    /** The failures that speak of the callee. Any other would mislead the caller about its own request. */
    private static final Set<Integer> PASSED_ON = Set.of(403, 404, 408, 480, 486, 488, 600, 603, 606);

    private final CallRequest request;
    private final @Nullable AmbientListening ambient;
    private final Identity session;
    private final PrivateEnvironment environment;

    Invitations(
            CallRequest request, @Nullable AmbientListening ambient, Identity session, PrivateEnvironment environment) {
        this.request = request;
        this.ambient = ambient;
        this.session = session;
        this.environment = environment;
    }

    /** An anonymous caller is named here too. The callee's participating function checks the name, and then withholds it. */
    Invitation to(CallRequest.Callee callee, SessionDescription offer, Standing standing) {
        McpttInfo asked = request.info();
        McpttInfo info = asked.only(Parameter.CALLING_USER_ID, Parameter.FUNCTIONAL_ALIAS, Parameter.CALL_TRANSFER_IND)
                .with(Parameter.SESSION_TYPE, request.type())
                .with(Parameter.REQUEST_URI, callee.user())
                .withAll(
                        Parameter.CALLED_FUNCTIONAL_ALIAS,
                        callee.alias().stream().toList())
                .withAll(
                        Parameter.AMBIENT_LISTENING_TYPE,
                        Stream.ofNullable(request.ambient()).toList());
        SipHeaders headers = forcedMode()
                .map(mode -> SipHeaders.of(Invitation.PRIV_ANSWER_MODE, mode.headerValue()))
                .orElse(SipHeaders.EMPTY)
                .with(request.isAnonymous() ? SipHeaders.of(Invitation.PRIVACY, "id") : SipHeaders.EMPTY)
                .with(ambient == null ? SipHeaders.EMPTY : ambient.headersTo(callee.user()));
        LocationReport location = null;
        if (standing.isEmergency()) {
            EmergencyMessage news = Standing.NORMAL.towards(standing).message();
            info = info.with(news.info());
            location = news.location();
            headers = headers.with(environment.emergencies().options().resourcePriority(CallPriority.EMERGENCY));
        }
        ServiceIdentities identities = environment.calls().identities();
        return new Invitation(
                identities.participating(),
                identities.controlling(),
                info,
                offer,
                session,
                true,
                forcedMode().isPresent() ? null : request.invitation().answerMode(),
                headers,
                location);
    }

    Acceptance acceptance(SessionDescription answer, Identity winner, PrivateEmergency.Grant granted) {
        McpttInfo info = Indicators.of(granted.standing().priority());
        return new Acceptance(
                answer,
                session,
                environment.calls().identities().controlling(),
                request.type() == SessionType.FIRST_TO_ANSWER ? info.with(Parameter.CALLED_PARTY_ID, winner) : info,
                granted.warnings(),
                ambient == null ? SipHeaders.EMPTY : Mcptt.AMBIENT_RELEASE);
    }

    Refusal toCaller(Refusal failure) {
        if (request.callees().size() > 1) {
            return Refusal.of(480, "none of the called users has answered");
        }
        boolean passedOn = PASSED_ON.contains(failure.status());
        Refusal refusal =
                new Refusal(passedOn ? failure.status() : 480, "", failure.warnings(), SipHeaders.EMPTY, null);
        return passedOn ? refusal : refusal.explained("the invitation has failed with " + failure.status());
    }

    private Optional<AnswerMode> forcedMode() {
        return switch (request.type()) {
            case FIRST_TO_ANSWER -> Optional.of(AnswerMode.MANUAL);
            case AMBIENT_LISTENING -> Optional.of(AnswerMode.AUTOMATIC);
            default -> request.invitation().forcedMode();
        };
    }
}
