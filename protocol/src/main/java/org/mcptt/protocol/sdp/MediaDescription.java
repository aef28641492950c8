package org.mcptt.protocol.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An m= line and the lines under it.
 *
 * @param title the i= line
 * @param attributes the a= lines, without "a="
 */
public record MediaDescription(
        String type,
        int port,
        String protocol,
        List<String> formats,
        @Nullable String title,
        @Nullable String address,
        List<String> attributes) {

    public MediaDescription {
        formats = List.copyOf(formats);
        attributes = List.copyOf(attributes);
    }

    public static MediaDescription speech(int port, List<PayloadFormat> formats, List<String> moreAttributes) {
        List<String> attributes = Stream.concat(
                        formats.stream().flatMap(format -> format.attributes().stream()), moreAttributes.stream())
                .toList();
        List<String> types = formats.stream()
                .map(format -> String.valueOf(format.payloadType()))
                .toList();
        return new MediaDescription("audio", port, "RTP/AVP", types, "speech", null, attributes);
    }

    public static MediaDescription floorControl(int port, FloorParameters parameters) {
        String text = parameters.toString();
        List<String> attributes = text.isEmpty() ? List.of() : List.of("fmtp:MCPTT " + text);
        return new MediaDescription("application", port, "udp", List.of("MCPTT"), null, null, attributes);
    }

    /** This line as an answer refuses it (RFC 3264 6). */
    public MediaDescription rejected() {
        return new MediaDescription(type, 0, protocol, formats, null, null, List.of());
    }

    public boolean isFloorControl() {
        return type.equals("application")
                && protocol.equalsIgnoreCase("udp")
                && formats.stream().anyMatch("MCPTT"::equalsIgnoreCase);
    }

    /** The values of the attributes with this name; a flag has the empty string. */
    public List<String> attribute(String name) {
        return attributes.stream()
                .map(attribute -> attribute.split(":", 2))
                .filter(pair -> pair[0].strip().equalsIgnoreCase(name))
                .map(pair -> pair.length == 2 ? pair[1].strip() : "")
                .toList();
    }

    /** What an attribute such as rtpmap or fmtp says about one format. */
    Optional<String> attributeOf(String name, String format) {
        return attribute(name).stream()
                .map(value -> value.split("\\s+", 2))
                .filter(pair -> pair.length == 2 && pair[0].equalsIgnoreCase(format))
                .map(pair -> pair[1])
                .findFirst();
    }

    /** The RTP formats, most preferred first; one that cannot be identified is left out. */
    public List<PayloadFormat> payloadFormats() {
        return formats.stream()
                .flatMap(format -> PayloadFormat.of(this, format).stream())
                .toList();
    }

    public FloorParameters floorParameters() {
        return FloorParameters.parse(attributeOf("fmtp", "MCPTT").orElse(""));
    }

    /** This floor control line with other parameters; itself, if they are the ones that it has. */
    MediaDescription with(FloorParameters parameters) {
        if (parameters.equals(floorParameters())) {
            return this;
        }
        List<String> changed = Stream.concat(
                        attributes.stream().filter(attribute -> !attribute.matches("(?i)\\s*fmtp\\s*:.*")),
                        floorControl(port, parameters).attributes.stream())
                .toList();
        return withAttributes(changed);
    }

    /** With more attributes after its own. */
    public MediaDescription plus(List<String> more) {
        return withAttributes(Stream.concat(attributes.stream(), more.stream()).toList());
    }

    MediaDescription withAttributes(List<String> changed) {
        return new MediaDescription(type, port, protocol, formats, title, address, changed);
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add("m=" + type + " " + port + " " + protocol + " " + String.join(" ", formats));
        if (title != null) {
            lines.add("i=" + title);
        }
        if (address != null) {
            lines.add("c=" + SessionDescription.connection(address));
        }
        attributes.forEach(attribute -> lines.add("a=" + attribute));
        return lines;
    }
}
