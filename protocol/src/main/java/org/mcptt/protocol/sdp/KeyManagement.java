package org.mcptt.protocol.sdp;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The key-mgmt attributes of a description (RFC 4567), each as it was written and by where it stood. They hold the
 * end-to-end key of a private call, which the server passes on unread.
 */
public record KeyManagement(List<String> session, List<String> speech, List<String> floorControl) {
    public static final KeyManagement NONE = new KeyManagement(List.of(), List.of(), List.of());

    /** TS 24.379 4.7 spells it without the hyphen. */
    private static final Pattern ATTRIBUTE = Pattern.compile("key-?mgmt\\s*+:", Pattern.CASE_INSENSITIVE);

    private static final Pattern MIKEY = Pattern.compile("(?i)[^:]*+:\\s*+mikey\\s++([a-z0-9+/]++)=*+\\s*+");

    public static KeyManagement in(SessionDescription description) {
        return new KeyManagement(
                among(description.attributes()),
                among(description.speech().map(MediaDescription::attributes).orElse(List.of())),
                among(description
                        .floorControl()
                        .map(MediaDescription::attributes)
                        .orElse(List.of())));
    }

    /** Puts each in its old place. With no floor control line, what stood under it goes to the session. */
    public SessionDescription addTo(SessionDescription description) {
        List<MediaDescription> media = new ArrayList<>(description.media());
        description
                .speech()
                .ifPresent(
                        line -> media.set(media.indexOf(line), line.withAttributes(join(line.attributes(), speech))));
        description
                .floorControl()
                .ifPresent(line ->
                        media.set(media.indexOf(line), line.withAttributes(join(line.attributes(), floorControl))));
        List<String> own = description.floorControl().isPresent() ? session : join(session, floorControl);
        return new SessionDescription(
                description.origin(), description.address(), join(description.attributes(), own), media);
    }

    /** The first MIKEY message that can be decoded, in hexadecimal. */
    public Optional<String> mikey() {
        return Stream.of(speech, session, floorControl)
                .flatMap(List::stream)
                .map(MIKEY::matcher)
                .filter(Matcher::matches)
                .map(attribute -> attribute.group(1))
                .filter(base64 -> base64.length() % 4 != 1)
                .map(base64 -> HexFormat.of().formatHex(Base64.getDecoder().decode(base64)))
                .findFirst();
    }

    private static List<String> among(List<String> attributes) {
        return attributes.stream()
                .filter(attribute -> ATTRIBUTE.matcher(attribute).lookingAt())
                .toList();
    }

    private static List<String> join(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
