package org.mcptt.media;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Arrays;
import org.mcptt.domain.directory.Member;
import org.mcptt.media.preestablished.SessionMedia;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.rtp.RtpPacket;
import org.mcptt.protocol.sdp.SessionDescription;

/** A client's two sockets on loopback. */
final class Handset implements AutoCloseable {
    static final String PCMU = "0";
    static final String EFFICIENT_96 = "96\na=rtpmap:96 AMR-WB/16000";
    static final String ALIGNED_99 = "99\na=rtpmap:99 AMR-WB/16000/1\na=fmtp:99 octet-align=1";
    static final String EFFICIENT_104 = "104\na=rtpmap:104 AMR-WB/16000";
    private static final int DEADLINE_MILLIS = 20_000;

    final Member member;
    final DatagramSocket speech = socket();
    final DatagramSocket floor = socket();
    MemberMedia media;
    SessionMedia session;
    private String format = EFFICIENT_96;
    private String floorParameters = "mc_queueing";

    Handset(String name) {
        member = new Member(Identity.of("sip:" + name + "@example.org"), 0, false, false, true, true, false, true);
    }

    private static DatagramSocket socket() {
        try {
            DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
            socket.setSoTimeout(DEADLINE_MILLIS);
            return socket;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Handset speaking(String audioFormat) {
        format = audioFormat;
        return this;
    }

    Handset asking(String parameters) {
        floorParameters = parameters;
        return this;
    }

    SessionDescription sdp() {
        return SessionDescription.parse("v=0\no=- 1 1 IN IP4 127.0.0.1\nc=IN IP4 127.0.0.1\nm=audio "
                + speech.getLocalPort() + " RTP/AVP " + format + "\nm=application " + floor.getLocalPort()
                + " udp MCPTT\na=fmtp:MCPTT " + floorParameters);
    }

    private SessionDescription server() {
        return session == null ? media.description() : session.description();
    }

    int serverSpeechPort() {
        return server().speech().orElseThrow().port();
    }

    int serverFloorPort() {
        return server().floorControl().orElseThrow().port();
    }

    void send(FloorMessageType type) {
        send(floor, FloorPackets.write(FloorMessage.of(type)), serverFloorPort());
    }

    void say(RtpPacket packet) {
        send(speech, packet.toBytes(), serverSpeechPort());
    }

    static void send(DatagramSocket from, byte[] octets, int port) {
        try {
            from.send(new DatagramPacket(octets, octets.length, InetAddress.getLoopbackAddress(), port));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for a message of this type, passing over others. */
    FloorMessage expect(FloorMessageType type) {
        while (true) {
            for (FloorMessage message : FloorPackets.read(receive(floor))) {
                if (message.type() == type) {
                    return message;
                }
            }
        }
    }

    RtpPacket hear() {
        return RtpPacket.read(receive(speech));
    }

    void takeFloor() {
        send(FloorMessageType.REQUEST);
        expect(FloorMessageType.GRANTED);
    }

    static byte[] receive(DatagramSocket socket) {
        try {
            DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
            socket.receive(packet);
            return Arrays.copyOf(packet.getData(), packet.getLength());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        speech.close();
        floor.close();
    }
}
