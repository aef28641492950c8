package org.mcptt.media.negotiation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.protocol.rtp.AmrWb;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;

/** The configured codecs, and what is special about AMR-WB among them. */
public final class Codecs {
    private static final String OCTET_ALIGN = "octet-align";
    private static final String MODE_SET = "mode-set";
    private static final int FIRST_DYNAMIC_TYPE = 96;

    /** The fmtp parameters of RFC 4867 8.2, less interleaving, which is never accepted. */
    private static final Set<String> AMR_WB_PARAMETERS = Set.of(
            OCTET_ALIGN,
            MODE_SET,
            "mode-change-period",
            "mode-change-capability",
            "mode-change-neighbor",
            "crc",
            "robust-sorting",
            "max-red");

    private final List<String> configured;

    public Codecs(List<String> configured) {
        this.configured = List.copyOf(configured);
    }

    /** The first configured codec that the offer has. */
    public Optional<PayloadFormat> choose(SessionDescription offer) {
        List<PayloadFormat> offered = StreamReader.speechLines(offer).stream()
                .flatMap(line -> line.payloadFormats().stream())
                .filter(Codecs::canRelay)
                .toList();
        return configured.stream()
                .flatMap(name -> offered.stream().filter(format -> isNamed(format, name)))
                .findFirst();
    }

    /** As {@link #choose}, but refuses with 488. */
    public PayloadFormat require(SessionDescription offer) {
        return choose(offer).orElseThrow(() -> StreamReader.noSpeechIn(String.join(", ", configured)));
    }

    private static boolean isNamed(PayloadFormat format, String name) {
        String full = format.encoding() + "/" + format.clockRate() + "/" + format.channels() + "/";
        return full.regionMatches(true, 0, name + "/", 0, name.length() + 1);
    }

    static boolean canRelay(PayloadFormat format) {
        // With the marker bit, these types would be taken for RTCP (RFC 5761 4).
        if (format.payloadType() >= 64 && format.payloadType() < FIRST_DYNAMIC_TYPE) {
            return false;
        }
        return !isAmrWb(format)
                || (format.channels() == 1
                        && !isOn(format, "crc")
                        && !isOn(format, "robust-sorting")
                        && format.parameter("interleaving").isEmpty());
    }

    static Packing packing(PayloadFormat format) {
        if (!isAmrWb(format)) {
            return Packing.OPAQUE;
        }
        return isOn(format, OCTET_ALIGN) ? Packing.OCTET_ALIGNED : Packing.BANDWIDTH_EFFICIENT;
    }

    /** The call's own format; for AMR-WB, the other packing after it, since a client may know only one. */
    static List<PayloadFormat> toOffer(PayloadFormat codec) {
        if (!isAmrWb(codec)) {
            return List.of(codec);
        }
        int type = codec.payloadType() == FIRST_DYNAMIC_TYPE ? FIRST_DYNAMIC_TYPE + 1 : FIRST_DYNAMIC_TYPE;
        return List.of(
                rewritten(codec, codec.payloadType(), knownParameters(codec)),
                with(codec, type, OCTET_ALIGN, isOn(codec, OCTET_ALIGN) ? "0" : "1"));
    }

    /**
     * The one to accept among a client's forms of the call's codec. Modes count before packing, as the relay can convert
     * only the packing.
     */
    static PayloadFormat closest(List<PayloadFormat> offered, PayloadFormat codec) {
        return offered.stream()
                .min(Comparator.comparing((PayloadFormat format) -> hasOtherModes(format, codec))
                        .thenComparing(format -> packing(format) != packing(codec)))
                .orElseThrow();
    }

    /** Whether the relay can pass voice both ways between two forms of a codec. */
    static boolean haveSameModes(PayloadFormat one, PayloadFormat other) {
        return !hasOtherModes(one, other) && !hasOtherModes(other, one);
    }

    private static boolean hasOtherModes(PayloadFormat format, PayloadFormat codec) {
        return isAmrWb(codec)
                && format.parameter(MODE_SET).isPresent()
                && !format.parameter(MODE_SET).equals(codec.parameter(MODE_SET));
    }

    /** RFC 4867 8.3.1: unknown parameters are removed, and a format that leaves the modes open gets those of the call. */
    static PayloadFormat toAnswer(PayloadFormat offered, PayloadFormat codec) {
        if (!isAmrWb(codec)) {
            return offered;
        }
        return codec.parameter(MODE_SET)
                .filter(modes -> offered.parameter(MODE_SET).isEmpty())
                .map(modes -> with(offered, offered.payloadType(), MODE_SET, modes))
                .orElseGet(() -> rewritten(offered, offered.payloadType(), knownParameters(offered)));
    }

    private static PayloadFormat with(PayloadFormat format, int type, String name, String value) {
        Stream<String> others =
                knownParameters(format).filter(pair -> !nameOf(pair).equals(name));
        return rewritten(format, type, Stream.concat(Stream.of(name + "=" + value), others));
    }

    private static PayloadFormat rewritten(PayloadFormat format, int type, Stream<String> parameters) {
        return new PayloadFormat(
                type,
                format.encoding(),
                format.clockRate(),
                format.channels(),
                parameters.collect(Collectors.joining(";")));
    }

    private static Stream<String> knownParameters(PayloadFormat format) {
        return Arrays.stream(format.parameters().split(";", -1))
                .map(String::strip)
                .filter(pair -> AMR_WB_PARAMETERS.contains(nameOf(pair)));
    }

    private static String nameOf(String pair) {
        return pair.split("=", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    private static boolean isAmrWb(PayloadFormat format) {
        return format.encoding().equalsIgnoreCase(AmrWb.ENCODING);
    }

    private static boolean isOn(PayloadFormat format, String flag) {
        return format.parameter(flag).filter(value -> !value.equals("0")).isPresent();
    }
}
