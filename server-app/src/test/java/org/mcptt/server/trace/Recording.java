package org.mcptt.server.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.Request;
import org.mcptt.sip.usage.Source;

/** A recorder that is told by hand what a server would tell it. Each user's public identity is their MCPTT ID. */
final class Recording {
    static final Identity GROUP = Identity.of("sip:fire@example.org");
    static final InetSocketAddress SERVER = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5060);
    static final InetSocketAddress CORE = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5070);
    static final Identity SERVICE = Identity.of("sip:participating@example.org");

    final Shelf shelf;
    final Recorder recorder;
    Instant now = Instant.parse("2030-01-01T03:00:00Z");

    Recording(long memoryBytes) {
        shelf = new Shelf(memoryBytes);
        recorder = new Recorder(shelf, senders(), GROUP::equals);
    }

    static Senders senders() {
        return new Senders(
                request -> Set.copyOf(request.assertedIdentities()),
                request -> false,
                id -> false,
                new ServiceIdentities(SERVICE, SERVICE, SERVICE, "127.0.0.1:5060"));
    }

    static Identity user(String name) {
        return Identity.of("sip:" + name + "@example.org");
    }

    static Identity session(String call) {
        return Identity.of("sip:" + call + "@127.0.0.1");
    }

    static SipMessage request(String method, String callId, String user, McpttInfo info) {
        return SipMessage.of(
                method + " " + SERVICE + " SIP/2.0",
                SipHeaders.of(
                        "Call-ID",
                        callId,
                        "CSeq",
                        "1 " + method,
                        "To",
                        "<" + SERVICE + ">",
                        "P-Asserted-Identity",
                        "<" + user(user) + ">"),
                Bodies.of(info.toPart()));
    }

    static Capture sip(SipMessage message, boolean sent) {
        return new Capture(Capture.Protocol.SIP, "UDP", SERVER, CORE, sent, message.toBytes(), null, null);
    }

    static Clue.Refused refused(SipMessage request, boolean trusted, Refusal refusal) {
        return new Clue.Refused(
                request.method(),
                request.headers(),
                request.body(),
                new Source(CORE, "udp", 5070, trusted),
                refusal,
                null,
                "");
    }

    static Event started(String call, String user, String priority) {
        return Event.of("call-started")
                .call(call)
                .user(user(user))
                .with("priority", priority)
                .with("session", session(call));
    }

    /** For a private call. */
    SipMessage invite(String callId, String user) {
        SipMessage invite =
                request("INVITE", callId, user, McpttInfo.EMPTY.with(Parameter.SESSION_TYPE, SessionType.PRIVATE));
        recorder.take(sip(invite, false), now);
        recorder.take(new Clue.Opened(Request.of(invite, new Source(CORE, "udp", 5070, true))), now);
        return invite;
    }

    void respond(SipMessage request, int status, McpttInfo info) {
        recorder.take(
                sip(
                        SipMessage.of(
                                "SIP/2.0 " + status + " X",
                                request.headers().only("Call-ID", "CSeq"),
                                Bodies.of(info.toPart())),
                        true),
                now);
    }

    void refuse(SipMessage request, boolean trusted) {
        recorder.take(refused(request, trusted, WarningCode.NOT_A_MEMBER.refusal()), now);
        respond(request, 403, McpttInfo.EMPTY);
    }

    SipMessage call(String call, String priority) {
        SipMessage invite = invite("of-" + call, "caller-of-" + call);
        recorder.take(started(call, "caller-of-" + call, priority), true, now);
        return invite;
    }

    void end(String call) {
        recorder.take(Event.of("call-ended").call(call), true, now);
    }

    void floor(String call, String text) {
        recorder.take(
                new Capture(Capture.Protocol.FLOOR, "UDP", SERVER, CORE, true, text.getBytes(UTF_8), call, null), now);
    }

    boolean has(String id) {
        return recorder.trace(id).isPresent();
    }

    List<String> texts(String id) {
        return recorder.trace(id).orElseThrow().messages().stream()
                .sorted(Comparator.comparingLong(Kept::number))
                .map(kept -> new String(kept.capture().bytes(), UTF_8))
                .toList();
    }

    List<Refusals.Item> refusalsOf(String user) {
        return recorder.refusals(null, event -> user(user).equals(event.user()), 1000);
    }
}
