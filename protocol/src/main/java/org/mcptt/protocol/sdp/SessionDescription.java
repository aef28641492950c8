package org.mcptt.protocol.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.HeaderValue;

/**
 * An SDP offer or answer.
 *
 * @param origin the value of the o= line
 * @param address the session's connection address; a media description may have its own
 * @param attributes the session's a= lines, without "a="
 */
public record SessionDescription(
        String origin, @Nullable String address, List<String> attributes, List<MediaDescription> media) {
    public static final String TYPE = "application/sdp";

    private static final Pattern VERSIONED = Pattern.compile("(\\S+ +\\S+ +)(\\d{1,40})( .*)");

    public SessionDescription {
        attributes = List.copyOf(attributes);
        media = List.copyOf(media);
    }

    /** A description of our own, at one address. */
    public static SessionDescription of(long sessionId, long version, String address, List<MediaDescription> media) {
        return new SessionDescription(
                "- " + sessionId + " " + version + " " + connection(address), address, List.of(), media);
    }

    public static SessionDescription parse(String text) {
        return new SdpReader().read(text);
    }

    public static Optional<SessionDescription> in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.text()));
    }

    /** The speech stream: the live audio line titled "speech", or else the first live one. */
    public Optional<MediaDescription> speech() {
        List<MediaDescription> audio = media.stream()
                .filter(line -> line.type().equals("audio") && line.port() != 0)
                .toList();
        return audio.stream()
                .filter(line -> "speech".equalsIgnoreCase(line.title()))
                .findFirst()
                .or(() -> audio.stream().findFirst());
    }

    /** The live floor control line. */
    public Optional<MediaDescription> floorControl() {
        return media.stream()
                .filter(line -> line.isFloorControl() && line.port() != 0)
                .findFirst();
    }

    /** Where a stream is received. It is text from a peer, and may be a host name. */
    public Optional<String> addressOf(MediaDescription line) {
        return Optional.ofNullable(line.address() != null ? line.address() : address);
    }

    /** The value of a stream's attribute, or else of the session's. */
    public Optional<String> attributeOf(MediaDescription line, String name) {
        return Stream.of(line, line.withAttributes(attributes))
                .flatMap(level -> level.attribute(name).stream())
                .findFirst();
    }

    /** Whether it has a floor control line without mc_no_floor_ctrl, which is for call control alone (TS 24.380 14.2.6). */
    public boolean wantsFloorControl() {
        return floorControl()
                .filter(line -> !HeaderValue.parse(
                                "fmtp;" + line.attributeOf("fmtp", "MCPTT").orElse(""))
                        .has(FloorParameters.NO_FLOOR_CONTROL))
                .isPresent();
    }

    /** Those of the live floor control line; none if there is no such line. */
    public FloorParameters floorParameters() {
        return floorControl().map(MediaDescription::floorParameters).orElse(FloorParameters.NONE);
    }

    /** With more attributes of the session after its own. */
    public SessionDescription plus(List<String> more) {
        return new SessionDescription(
                origin,
                address,
                Stream.concat(attributes.stream(), more.stream()).toList(),
                media);
    }

    /** The same, with the floor control line turned down. */
    public SessionDescription withoutFloorControl() {
        return new SessionDescription(
                origin,
                address,
                attributes,
                media.stream()
                        .map(line -> line.isFloorControl() ? line.rejected() : line)
                        .toList());
    }

    /** The same, with other parameters on the live floor control line. */
    public SessionDescription with(FloorParameters parameters) {
        List<MediaDescription> changed = new ArrayList<>(media);
        floorControl().ifPresent(line -> changed.set(media.indexOf(line), line.with(parameters)));
        return new SessionDescription(origin, address, attributes, changed);
    }

    /**
     * This content as the next description of a session: with the origin of the previous one, whose version goes up by
     * one if the content differs (RFC 3264 8). An origin with no readable version stays as it is.
     */
    public SessionDescription after(SessionDescription previous) {
        SessionDescription next = new SessionDescription(previous.origin, address, attributes, media);
        Matcher parts = VERSIONED.matcher(previous.origin);
        if (next.equals(previous) || !parts.matches()) {
            return next;
        }
        BigInteger version = new BigInteger(parts.group(2)).add(BigInteger.ONE);
        return new SessionDescription(parts.group(1) + version + parts.group(3), address, attributes, media);
    }

    public BodyPart toPart() {
        return new BodyPart(TYPE, toString().getBytes(UTF_8));
    }

    static String connection(String address) {
        return (address.contains(":") ? "IN IP6 " : "IN IP4 ") + address;
    }

    @Override
    public String toString() {
        List<String> lines = new ArrayList<>(List.of("v=0", "o=" + origin, "s=-"));
        if (address != null) {
            lines.add("c=" + connection(address));
        }
        lines.add("t=0 0");
        attributes.forEach(attribute -> lines.add("a=" + attribute));
        media.forEach(line -> lines.addAll(line.lines()));
        return String.join("\r\n", lines) + "\r\n";
    }
}
