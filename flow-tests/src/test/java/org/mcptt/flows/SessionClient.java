package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.refer.UriHeaders;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;

/** A radio's end of a pre-established session. */
final class SessionClient {
    static final Identity SERVICE = Network.id("pre-established");
    static final SessionDescription SDP = FakeMedia.sdp("AMR-WB");

    final Radio radio;
    final Dialog dialog;
    final SessionExtras extras;
    final FakeSessions.Ports ports;

    SessionClient(Network network, Radio radio) {
        this.radio = radio;
        Exchange invite = radio.send("INVITE", SERVICE, SipHeaders.EMPTY, SDP.toPart());
        dialog = invite.dialog;
        extras = invite.extras;
        assertThat(dialog.outcome()).isEqualTo("200");
        ports = network.sessions.open.get(network.sessions.open.size() - 1);
    }

    Exchange refer(Identity target, McpttInfo info, BodyPart... more) {
        return refer(new UriHeaders(SipHeaders.EMPTY, Bodies.of(more).with(info.toPart())).addTo(target.toString()));
    }

    Exchange refer(String referTo) {
        return radio.send(
                "REFER", dialog.session(), extras.id().reversed().targetDialog().with("Refer-To", "<" + referTo + ">"));
    }

    /** Leaves the call that the last message was about. */
    Exchange leave() {
        return refer((ports.sent.isEmpty()
                        ? dialog.session()
                        : last().get(McpcField.SESSION_IDENTITY).orElseThrow().uri())
                + ";method=BYE");
    }

    void acknowledge(int reasonCode) {
        ports.server.accept(McpcMessage.acknowledge(reasonCode));
    }

    /** Answers the re-INVITE that offers a call. */
    void answer(int status) {
        answer(status, SDP);
    }

    void answer(int status, SessionDescription answer) {
        Leg inviter = extras.offers.remove().inviter();
        if (status == 200) {
            inviter.accept(new Acceptance(answer, null, null, McpttInfo.EMPTY, List.of()));
        } else {
            inviter.reject(Refusal.of(status));
        }
    }

    /** Replies to the oldest change of the server's in a dialog, and returns it. */
    static Update reply(Dialog dialog, int status) {
        Dialog.Change change = dialog.changes.remove();
        change.reply()
                .accept(
                        status == 200
                                ? new Update.Accepted(change.update().offer() == null ? null : SDP, List.of())
                                : new Update.Rejected(Refusal.of(status)));
        return change.update();
    }

    McpcMessage last() {
        return ports.sent.get(ports.sent.size() - 1);
    }

    /** The messages so far: "CONNECT DISCONNECT". */
    String messages() {
        return ports.sent.stream().map(message -> message.type().name()).collect(Collectors.joining(" "));
    }
}
