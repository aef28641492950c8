package org.mcptt.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;

/** The names that mark a SIP message as MCPTT. */
public final class Mcptt {
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
    public static final String FEATURE_TAG = "+g.3gpp.mcptt";
    public static final String ICSI_TAG = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";

    /** Both tags, as the parameters of a Contact. */
    public static final String CONTACT_TAGS = ";" + FEATURE_TAG + ";" + ICSI_TAG;

    /** One Accept-Contact for each tag. */
    public static final SipHeaders ACCEPT_CONTACT = SipHeaders.EMPTY
            .with("Accept-Contact", "*;" + FEATURE_TAG + ";require;explicit")
            .with("Accept-Contact", "*;" + ICSI_TAG + ";require;explicit");

    /** The Expires value that MCPTT uses for "until further notice". It does not fit an int. */
    public static final long FOR_EVER = 4_294_967_295L;

    /** The most clients that one user can have logged on, or affiliated to one group. */
    public static final int MAX_CLIENTS = 32;

    /** Asks a client to give no sign of a call (TS 24.379 11.1.6.2.1.1). */
    public static final SipHeaders NULL_ALERT = SipHeaders.of("Alert-Info", "<file:///dev/null>");

    /** Lets a client end an ambient listening call (TS 24.379 D.3). */
    public static final SipHeaders AMBIENT_RELEASE =
            SipHeaders.of("Feature-Caps", "*;+g.3gpp.mcptt.ambient-listening-call-release");

    /** Stands for a user who has asked for privacy (RFC 3323 4.1.1.3). */
    public static final Identity ANONYMOUS = Identity.of("sip:anonymous@anonymous.invalid");

    private Mcptt() {}

    /**
     * The Expires of a request about affiliation, which has to be 0 or {@link #FOR_EVER}; any other is refused with 423
     * (TS 24.379 9.2.2.2.3, 9.2.2.3.4).
     */
    public static long affiliationExpires(SipHeaders headers) {
        long expires = headers.expires().orElse(-1);
        RefusedException.require(
                expires == 0 || expires == FOR_EVER,
                Refusal.of(423).withHeader("Min-Expires", String.valueOf(FOR_EVER)));
        return expires;
    }

    /** The headers of the 200 to a PUBLISH (RFC 3903 6). The entity tag is not quoted, which some clients need. */
    public static SipHeaders published(String entityTag, long expires) {
        return SipHeaders.of("SIP-ETag", entityTag, "Expires", String.valueOf(expires));
    }

    /** The headers with which a function names itself and its service in a request. */
    public static SipHeaders asserting(Identity function) {
        return SipHeaders.of("P-Asserted-Identity", "<" + function + ">", "P-Asserted-Service", ICSI);
    }

    /** Whether any of these Contact or Accept-Contact values has the g.3gpp.mcptt feature tag. */
    public static boolean hasFeatureTag(List<HeaderValue> values) {
        return values.stream().anyMatch(value -> value.has(FEATURE_TAG));
    }

    /** Whether any of these Contact or Accept-Contact values lists the MCPTT ICSI. */
    public static boolean hasIcsi(List<HeaderValue> values) {
        return values.stream()
                .flatMap(value -> value.parameter("+g.3gpp.icsi-ref").stream())
                .flatMap(list -> Arrays.stream(list.split(",")))
                .anyMatch(icsi -> icsi.strip()
                        .toLowerCase(Locale.ROOT)
                        .replace("%3a", ":")
                        .equals(ICSI));
    }
}
