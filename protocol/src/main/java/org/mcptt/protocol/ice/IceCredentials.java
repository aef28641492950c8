package org.mcptt.protocol.ice;

import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import org.mcptt.protocol.sdp.SessionDescription;

/** The ice-ufrag and ice-pwd of one agent (RFC 8839 5.4). */
public record IceCredentials(String ufrag, String password) {
    private static final SecureRandom RANDOM = new SecureRandom();

    /** With more than the 24 and 128 random bits that RFC 8445 5.3 asks for. */
    public static IceCredentials random() {
        return new IceCredentials(randomText(6), randomText(18));
    }

    /** Those of the speech stream, if the description has them and a candidate. */
    public static Optional<IceCredentials> in(SessionDescription description) {
        return description
                .speech()
                .filter(line -> !line.attribute("candidate").isEmpty())
                .flatMap(line -> description
                        .attributeOf(line, "ice-ufrag")
                        .flatMap(ufrag -> description
                                .attributeOf(line, "ice-pwd")
                                .map(password -> new IceCredentials(ufrag, password))));
    }

    private static String randomText(int bytes) {
        byte[] random = new byte[bytes];
        RANDOM.nextBytes(random);
        return Base64.getEncoder().encodeToString(random);
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return ufrag;
    }
}
