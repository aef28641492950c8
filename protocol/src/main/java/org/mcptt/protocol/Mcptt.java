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

    private Mcptt() {}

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
