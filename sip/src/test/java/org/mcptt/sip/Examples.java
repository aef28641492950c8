package org.mcptt.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;

/** The identities and bodies that the tests share. */
final class Examples {
    static final String DOMAIN = "mcptt.example.org";
    static final Identity SERVICE = Identity.of("sip:participating@" + DOMAIN);
    static final Identity ALICE = Identity.of("sip:alice@ims.example.org");
    static final SipHeaders NO_HEADERS = SipHeaders.EMPTY;
    static final SessionDescription PEER_SDP = sdp(40_000);
    static final SessionDescription SERVER_SDP = sdp(20_000);
    static final McpttInfo EMERGENCY = info("<emergency-ind><mcpttBoolean>true</mcpttBoolean></emergency-ind>");

    private Examples() {}

    static SessionDescription sdp(int port) {
        return SessionDescription.parse("v=0\r\no=- 1 " + port + " IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\n"
                + "t=0 0\r\nm=audio " + port + " RTP/AVP 0\r\n");
    }

    static Bodies body(SessionDescription description) {
        return Bodies.of(description.toPart());
    }

    static Bodies text(String content) {
        return Bodies.of(new BodyPart("text/plain", content.getBytes(UTF_8)));
    }

    static McpttInfo info(String parameters) {
        return McpttInfo.parse(("<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params>" + parameters
                        + "</mcptt-Params></mcpttinfo>")
                .getBytes(UTF_8));
    }

    static Invitation invitation() {
        return invitation(McpttInfo.EMPTY, NO_HEADERS);
    }

    static Invitation invitation(McpttInfo info, SipHeaders headers) {
        return new Invitation(ALICE, SERVICE, info, SERVER_SDP, null, false, null, headers);
    }

    /** One that is too large for UDP. */
    static Invitation largeInvitation() {
        return invitation(McpttInfo.EMPTY, SipHeaders.of("Subject", "x".repeat(1300)));
    }

    static Acceptance acceptance() {
        return new Acceptance(SERVER_SDP, null, null, McpttInfo.EMPTY, List.of());
    }
}
