package org.mcptt.protocol.sdp;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.sip.HeaderValue;

/**
 * One RTP format of a media description.
 *
 * @param parameters the text of its fmtp attribute, or empty
 */
public record PayloadFormat(int payloadType, String encoding, int clockRate, int channels, String parameters) {
    private static final Pattern RTPMAP = Pattern.compile("([\\w.+-]+)/(\\d{1,9})(?:/(\\d{1,2}))?");

    /** The static audio types that need no rtpmap (RFC 3551 6). */
    private static final Map<String, String> STATIC = Map.of(
            "0", "PCMU/8000", "3", "GSM/8000", "4", "G723/8000", "8", "PCMA/8000", "9", "G722/8000", "18", "G729/8000");

    static Optional<PayloadFormat> of(MediaDescription line, String format) {
        Matcher map = RTPMAP.matcher(line.attributeOf("rtpmap", format).orElse(STATIC.getOrDefault(format, "")));
        if (!format.matches("\\d{1,3}") || Integer.parseInt(format) > 127 || !map.matches()) {
            return Optional.empty();
        }
        return Optional.of(new PayloadFormat(
                Integer.parseInt(format),
                map.group(1),
                Integer.parseInt(map.group(2)),
                map.group(3) == null ? 1 : Integer.parseInt(map.group(3)),
                line.attributeOf("fmtp", format).orElse("")));
    }

    /** Whether both are the same codec, whatever their payload types and parameters. */
    public boolean sameCodec(PayloadFormat other) {
        return encoding.equalsIgnoreCase(other.encoding) && clockRate == other.clockRate && channels == other.channels;
    }

    public Optional<String> parameter(String name) {
        return HeaderValue.parse("fmtp;" + parameters).parameter(name);
    }

    List<String> attributes() {
        String rtpmap = "rtpmap:" + payloadType + " " + encoding + "/" + clockRate + "/" + channels;
        return parameters.isEmpty() ? List.of(rtpmap) : List.of(rtpmap, "fmtp:" + payloadType + " " + parameters);
    }
}
