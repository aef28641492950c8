package org.mcptt.protocol.ice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.mcptt.protocol.MalformedException;

/** A STUN Binding request (RFC 8489) as ICE uses it for a connectivity check (RFC 8445 7.1), and the responses to it. */
public final class BindingRequest {
    private static final int HEADER_BYTES = 20;
    private static final int COOKIE_OFFSET = 4;
    private static final int COOKIE = 0x2112A442;
    private static final int FINGERPRINT_MASK = 0x5354554E;
    private static final int HMAC_BYTES = 20;
    private static final int MAX_RESPONSE_BYTES = 160;
    private static final int MAX_UNKNOWN = 8;

    private static final int REQUEST = 0x0001;
    private static final int SUCCESS = 0x0101;
    private static final int ERROR = 0x0111;

    private static final int USERNAME = 0x0006;
    private static final int MESSAGE_INTEGRITY = 0x0008;
    private static final int ERROR_CODE = 0x0009;
    private static final int UNKNOWN_ATTRIBUTES = 0x000A;
    private static final int XOR_MAPPED_ADDRESS = 0x0020;
    private static final int PRIORITY = 0x0024;
    private static final int USE_CANDIDATE = 0x0025;
    private static final int FIRST_OPTIONAL = 0x8000;
    private static final int FINGERPRINT = 0x8028;
    private static final int ICE_CONTROLLED = 0x8029;

    private final byte[] octets;
    private final Map<Integer, ByteBuffer> attributes = new LinkedHashMap<>();

    /** Where MESSAGE-INTEGRITY starts; 0 if there is none. */
    private int signedBytes;

    private BindingRequest(byte[] octets) {
        this.octets = octets;
        ByteBuffer in = ByteBuffer.wrap(octets);
        if (Short.toUnsignedInt(in.getShort(2)) != octets.length - HEADER_BYTES || octets.length % 4 != 0) {
            throw new MalformedException("the STUN message is not as long as it says");
        }
        for (int at = HEADER_BYTES; at < octets.length; ) {
            int type = Short.toUnsignedInt(in.getShort(at));
            int length = Short.toUnsignedInt(in.getShort(at + 2));
            if (at + 4 + length > octets.length) {
                throw new MalformedException("a STUN attribute is cut short");
            }
            if (type == FINGERPRINT && (length != 4 || in.getInt(at + 4) != fingerprint(octets, at))) {
                throw new MalformedException("the STUN fingerprint is wrong");
            }
            // What follows the signature is not covered by it, and so is ignored (RFC 8489 14.5).
            if (signedBytes == 0) {
                attributes.putIfAbsent(type, in.slice(at + 4, length));
                signedBytes = type == MESSAGE_INTEGRITY ? at : 0;
            }
            at += 4 + ((length + 3) & ~3);
        }
    }

    /** Tells STUN from RTP and RTCP on one port (RFC 7983 7). */
    public static boolean isStun(ByteBuffer datagram) {
        int start = datagram.position();
        return datagram.remaining() >= HEADER_BYTES
                && (datagram.get(start) & ~3) == 0
                && datagram.getInt(start + COOKIE_OFFSET) == COOKIE;
    }

    /** Empty for any other datagram, such as a keep-alive indication. Throws {@link MalformedException} for a broken one. */
    public static Optional<BindingRequest> read(ByteBuffer datagram) {
        if (!isStun(datagram) || datagram.getShort(datagram.position()) != REQUEST) {
            return Optional.empty();
        }
        byte[] octets = new byte[datagram.remaining()];
        datagram.get(datagram.position(), octets);
        return Optional.of(new BindingRequest(octets));
    }

    /** The receiver's username fragment, a colon, and the sender's. */
    public String username() {
        return UTF_8.decode(value(USERNAME)).toString();
    }

    /** Unsigned; 0 if it has none. */
    public long priority() {
        ByteBuffer value = value(PRIORITY);
        return value.remaining() == Integer.BYTES ? Integer.toUnsignedLong(value.getInt()) : 0;
    }

    /** The component that is checked, which the priority ends in (RFC 8445 5.1.2.1). */
    public int component() {
        return 256 - (int) (priority() & 0xFF);
    }

    /** USE-CANDIDATE. */
    public boolean nominates() {
        return attributes.containsKey(USE_CANDIDATE);
    }

    /** The error response, unless the check passes at a lite agent (RFC 8489 9.1.3, 6.3.1; RFC 8445 7.3.1.1). */
    public Optional<byte[]> refusal(IceCredentials own) {
        if (signedBytes == 0 || !attributes.containsKey(USERNAME)) {
            return Optional.of(sealed(error(400, "Bad Request")));
        }
        if (!username().startsWith(own.ufrag() + ":")
                || !MessageDigest.isEqual(hmac(own, octets, signedBytes), bytesOf(value(MESSAGE_INTEGRITY)))) {
            return Optional.of(sealed(error(401, "Unauthenticated")));
        }
        ByteBuffer unknown = ByteBuffer.allocate(MAX_UNKNOWN * Short.BYTES);
        attributes.keySet().stream()
                .filter(type -> type < FIRST_OPTIONAL
                        && !Set.of(USERNAME, MESSAGE_INTEGRITY, PRIORITY, USE_CANDIDATE)
                                .contains(type))
                .limit(MAX_UNKNOWN)
                .forEach(type -> unknown.putShort(type.shortValue()));
        if (unknown.position() > 0) {
            return Optional.of(
                    signed(own, put(error(420, "Unknown Attribute"), UNKNOWN_ATTRIBUTES, bytesOf(unknown.flip()))));
        }
        // A lite agent cannot take the controlling role, so the other one has to.
        return attributes.containsKey(ICE_CONTROLLED)
                ? Optional.of(signed(own, error(487, "Role Conflict")))
                : Optional.empty();
    }

    /** The success response, which tells the sender where its request came from. */
    public byte[] success(IceCredentials own, InetSocketAddress source) {
        byte[] host = source.getAddress().getAddress();
        ByteBuffer mapped = ByteBuffer.allocate(4 + host.length)
                .putShort((short) (host.length == 4 ? 1 : 2))
                .putShort((short) (source.getPort() ^ (COOKIE >>> 16)));
        for (int i = 0; i < host.length; i++) {
            mapped.put((byte) (host[i] ^ octets[COOKIE_OFFSET + i]));
        }
        return signed(own, put(response(SUCCESS), XOR_MAPPED_ADDRESS, mapped.array()));
    }

    private ByteBuffer value(int type) {
        return attributes.getOrDefault(type, ByteBuffer.allocate(0)).duplicate();
    }

    private ByteBuffer response(int type) {
        return ByteBuffer.allocate(MAX_RESPONSE_BYTES)
                .put(octets, 0, HEADER_BYTES)
                .putShort(0, (short) type);
    }

    private ByteBuffer error(int code, String reason) {
        byte[] value = ByteBuffer.allocate(4 + reason.length())
                .putInt(((code / 100) << 8) | (code % 100))
                .put(reason.getBytes(UTF_8))
                .array();
        return put(response(ERROR), ERROR_CODE, value);
    }

    private static ByteBuffer put(ByteBuffer message, int type, byte[] value) {
        return message.putShort((short) type)
                .putShort((short) value.length)
                .put(value)
                .put(new byte[-value.length & 3]);
    }

    private static byte[] signed(IceCredentials own, ByteBuffer message) {
        return sealed(put(message, MESSAGE_INTEGRITY, hmac(own, written(message), message.position())));
    }

    private static byte[] sealed(ByteBuffer message) {
        int covered = message.position();
        message.putShort(2, (short) (covered + 8 - HEADER_BYTES));
        byte[] value = ByteBuffer.allocate(4)
                .putInt(fingerprint(written(message), covered))
                .array();
        return bytesOf(put(message, FINGERPRINT, value).flip());
    }

    private static int fingerprint(byte[] message, int covered) {
        CRC32 crc = new CRC32();
        crc.update(message, 0, covered);
        return (int) crc.getValue() ^ FINGERPRINT_MASK;
    }

    /** Over the message as if it ended with its signature (RFC 8489 14.5). */
    private static byte[] hmac(IceCredentials own, byte[] message, int covered) {
        ByteBuffer text = ByteBuffer.wrap(Arrays.copyOf(message, covered))
                .putShort(2, (short) (covered + 4 + HMAC_BYTES - HEADER_BYTES));
        try {
            Mac mac = Mac.getInstance("HmacSHA1");
            mac.init(new SecretKeySpec(own.password().getBytes(UTF_8), "HmacSHA1"));
            return mac.doFinal(text.array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has HMAC-SHA1", e);
        }
    }

    private static byte[] written(ByteBuffer message) {
        return bytesOf(message.duplicate().flip());
    }

    private static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }
}
