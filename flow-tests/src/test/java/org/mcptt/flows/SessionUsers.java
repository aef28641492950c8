package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** Colleagues whose core shares resources when it is told to. */
abstract class SessionUsers extends Colleagues {
    static final McpttInfo PRIVATE = McpttInfo.EMPTY.with(Parameter.SESSION_TYPE, SessionType.PRIVATE);
    static final McpttInfo EMERGENCY = PRIVATE.with(Parameter.EMERGENCY_IND, true);

    final void register(Radio radio, long expires, String token, SipHeaders own) {
        SipMessage inner = SipMessage.of(
                "REGISTER sip:ims.example.org SIP/2.0", own.with("Contact", "<sip:ue@127.0.0.1>"), Bodies.NONE);
        SipHeaders headers = SipHeaders.of(
                "From",
                "<sip:scscf>;tag=1",
                "To",
                "<" + radio.publicIdentity + ">",
                "Expires",
                String.valueOf(expires),
                "Contact",
                "<" + Radio.SCSCF + ">;+g.3gpp.registration-token=\"<" + token + ">\"");
        assertThat(network.send(
                                "REGISTER",
                                Identity.of("sip:127.0.0.1:5060"),
                                headers,
                                radio.source,
                                new BodyPart(SipMessage.TYPE, inner.toBytes()))
                        .outcome())
                .isEqualTo("200");
    }

    final void share(Radio radio, long expires, String token) {
        register(radio, expires, token, SipHeaders.of("Resource-Share", "supported"));
    }

    final SessionClient sessionOf(Radio radio) {
        share(radio, 600_000, "1");
        return new SessionClient(network, radio);
    }

    final String states() {
        return network.metrics.get("mcptt.preestablished.sessions").gauges().stream()
                .filter(gauge -> gauge.value() != 0)
                .map(gauge -> (int) gauge.value() + " " + gauge.getId().getTag("state"))
                .sorted()
                .collect(Collectors.joining(", "));
    }
}
