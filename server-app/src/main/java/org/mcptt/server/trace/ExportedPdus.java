package org.mcptt.server.trace;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;

/**
 * Writes a pcap file of Wireshark's link type for exported PDUs. Each record is a whole message that names its own
 * dissector, so no port has to be a standard one, and no SDP has to have been kept for floor control to be decoded.
 */
@SuppressWarnings("ByteBufferBackingArray") // every buffer here is allocated whole
final class ExportedPdus {
    /** Wireshark takes a longer record for a damaged file. */
    static final int MAX_RECORD_BYTES = 262_144;

    private static final int MAGIC = 0xA1B2C3D4;
    private static final int LINKTYPE_WIRESHARK_UPPER_PDU = 252;

    private static final int END_OF_TAGS = 0;
    private static final int DISSECTOR_NAME = 12;
    private static final int IPV4_SOURCE = 20;
    private static final int IPV4_DESTINATION = 21;
    private static final int IPV6_SOURCE = 22;
    private static final int IPV6_DESTINATION = 23;
    private static final int PORT_TYPE = 24;
    private static final int SOURCE_PORT = 25;
    private static final int DESTINATION_PORT = 26;
    private static final int PORT_TYPE_TCP = 2;
    private static final int PORT_TYPE_UDP = 3;

    private ExportedPdus() {}

    static byte[] of(List<Shown> messages) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(ByteBuffer.allocate(24)
                .putInt(MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(MAX_RECORD_BYTES)
                .putInt(LINKTYPE_WIRESHARK_UPPER_PDU)
                .array());
        for (Shown message : messages) {
            byte[] pdu = pdu(message);
            int kept = Math.min(pdu.length, MAX_RECORD_BYTES);
            Instant time = message.time();
            file.writeBytes(ByteBuffer.allocate(16)
                    .putInt((int) time.getEpochSecond())
                    .putInt(time.getNano() / 1000)
                    .putInt(kept)
                    .putInt(pdu.length)
                    .array());
            file.write(pdu, 0, kept);
        }
        return file.toByteArray();
    }

    private static byte[] pdu(Shown message) {
        InetSocketAddress from = message.sent() ? message.local() : message.remote();
        InetSocketAddress to = message.sent() ? message.remote() : message.local();
        ByteArrayOutputStream pdu = new ByteArrayOutputStream();
        tag(pdu, DISSECTOR_NAME, (message.floor() ? "rtcp" : "sip\0").getBytes(US_ASCII));
        tag(
                pdu,
                from.getAddress() instanceof Inet6Address ? IPV6_SOURCE : IPV4_SOURCE,
                from.getAddress().getAddress());
        tag(
                pdu,
                to.getAddress() instanceof Inet6Address ? IPV6_DESTINATION : IPV4_DESTINATION,
                to.getAddress().getAddress());
        tag(pdu, PORT_TYPE, number(message.transport().equals("UDP") ? PORT_TYPE_UDP : PORT_TYPE_TCP));
        tag(pdu, SOURCE_PORT, number(from.getPort()));
        tag(pdu, DESTINATION_PORT, number(to.getPort()));
        tag(pdu, END_OF_TAGS, new byte[0]);
        pdu.writeBytes(message.bytes());
        return pdu.toByteArray();
    }

    /** The length of each value is a multiple of four. */
    private static void tag(ByteArrayOutputStream pdu, int tag, byte[] value) {
        pdu.writeBytes(ByteBuffer.allocate(4 + value.length)
                .putShort((short) tag)
                .putShort((short) value.length)
                .put(value)
                .array());
    }

    private static byte[] number(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }
}
