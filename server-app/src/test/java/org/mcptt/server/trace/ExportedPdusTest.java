package org.mcptt.server.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.domain.event.Capture;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.RejectCause;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.Tshark;

class ExportedPdusTest {
    private static final String SDP =
            "v=0\r\no=- 1 1 IN IP6 ::1\r\ns=-\r\nc=IN IP6 ::1\r\nt=0 0\r\na=key-mgmt:mikey AQAFgM0XflABAAAAAAAAAAAAAAsA\r\n"
                    + "m=audio 20000 RTP/SAVP 0\r\na=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:a2V5a2V5a2V5a2V5a2V5a2V5a2V5a2V5a2V5a2V5\r\na=ice-pwd:abcdefghijklmnopqrstuv\r\n";

    @Test
    void wiresharkDecodesEveryTransportAndSizeAtAnyPort(@TempDir Path folder) throws IOException {
        BodyPart offer = new BodyPart("application/sdp", SDP.getBytes(UTF_8));
        List<Kept> messages = Stream.of(
                        capture(Capture.Protocol.SIP, "UDP", "127.0.0.1", false, invite("udp", offer)),
                        capture(
                                Capture.Protocol.SIP,
                                "TLS",
                                "::1",
                                true,
                                invite(
                                        "tls",
                                        offer,
                                        McpttInfo.EMPTY
                                                .with(Parameter.ACCESS_TOKEN, "token")
                                                .toPart())),
                        capture(
                                Capture.Protocol.SIP,
                                "TCP",
                                "127.0.0.1",
                                true,
                                invite(
                                        "large",
                                        new BodyPart(
                                                "text/plain",
                                                "line\r\n".repeat(40_000).getBytes(UTF_8)))),
                        capture(
                                Capture.Protocol.FLOOR,
                                "UDP",
                                "::1",
                                true,
                                FloorPackets.write(FloorMessage.of(FloorMessageType.DENY)
                                        .with(FloorField.REJECT_CAUSE, RejectCause.DENY_QUEUE_FULL))))
                .map(capture -> new Kept(0, Instant.parse("2030-01-01T03:00:00.123456Z"), capture, null))
                .toList();
        List<Shown> shown = Shown.of(messages, "").stream()
                .map(message -> Shown.fromJson(message.toJson()))
                .toList();
        Path file = Files.write(folder.resolve("trace.pcap"), ExportedPdus.of(shown));

        assertThat(Tshark.read(
                        file,
                        "exported_pdu.ipv4_src",
                        "exported_pdu.ipv6_src",
                        "exported_pdu.src_port",
                        "exported_pdu.dst_port",
                        "sip.Call-ID",
                        "sdp.media.port",
                        "rtcp.app_data.mcptt.rej_cause.floor_deny",
                        "frame.time_epoch"))
                .containsExactly(
                        "127.0.0.1 53 443 udp 20000 1893466800.123456000",
                        "::1 443 53 tls 20000 1893466800.123456000",
                        "127.0.0.1 443 53 large 1893466800.123456000",
                        "::1 443 53 7 1893466800.123456000");
    }

    private static byte[] invite(String callId, BodyPart... parts) {
        return SipMessage.of(
                        "INVITE sip:a@127.0.0.1 SIP/2.0",
                        SipHeaders.of(
                                "Call-ID", callId, "CSeq", "1 INVITE", "Authorization", "Digest response=\"abc\""),
                        Bodies.of(parts))
                .toBytes();
    }

    /** At ports that Wireshark knows for other protocols. */
    private static Capture capture(
            Capture.Protocol protocol, String transport, String host, boolean sent, byte[] bytes) {
        return new Capture(
                protocol,
                transport,
                new InetSocketAddress(host, 443),
                new InetSocketAddress(host, 53),
                sent,
                bytes,
                null,
                null);
    }
}
