package org.mcptt.protocol.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** Reads SDP as peers really write it: any line order within a section, either line end, stray spaces. */
final class SdpReader {
    static final int MAX_MEDIA = 16;
    static final int MAX_LINES = 512;
    static final int MAX_FORMATS = 128;

    private static final Pattern PORT = Pattern.compile("(\\d{1,5})(?:/\\d+)?");

    private final List<Section> sections = new ArrayList<>(List.of(new Section(List.of())));
    private @Nullable String origin;

    private static final class Section {
        final List<String> mediaLine;
        final List<String> attributes = new ArrayList<>();

        @Nullable
        String title;

        @Nullable
        String address;

        Section(List<String> mediaLine) {
            this.mediaLine = mediaLine;
        }
    }

    SessionDescription read(String text) {
        List<String> lines =
                text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
        if (lines.isEmpty() || !lines.get(0).equals("v=0")) {
            throw new MalformedException("the SDP does not start with v=0");
        }
        if (lines.size() > MAX_LINES) {
            throw new MalformedException("the SDP has more than " + MAX_LINES + " lines");
        }
        lines.forEach(this::readLine);
        if (origin == null) {
            throw new MalformedException("the SDP has no o= line");
        }
        Section session = sections.get(0);
        return new SessionDescription(
                origin,
                session.address,
                session.attributes,
                sections.stream().skip(1).map(SdpReader::media).toList());
    }

    private void readLine(String line) {
        if (line.length() < 2 || line.charAt(1) != '=') {
            throw new MalformedException("not an SDP line: " + Printable.of(line));
        }
        String value = line.substring(2).strip();
        Section section = sections.get(sections.size() - 1);
        switch (line.charAt(0)) {
            case 'o' -> origin = value;
            case 'i' -> section.title = value;
            case 'a' -> section.attributes.add(value);
            case 'c' -> section.address = address(value);
            case 'm' -> {
                if (sections.size() > MAX_MEDIA) {
                    throw new MalformedException("the SDP has more than " + MAX_MEDIA + " m= lines");
                }
                sections.add(new Section(List.of(value.split("\\s+"))));
            }
            default -> {}
        }
    }

    private static String address(String connection) {
        String[] words = connection.split("\\s+", -1);
        if (words.length != 3 || !words[0].equalsIgnoreCase("IN") || words[2].startsWith("/")) {
            throw new MalformedException("not an SDP connection: c=" + Printable.of(connection));
        }
        return words[2].split("/", 2)[0];
    }

    private static MediaDescription media(Section section) {
        List<String> words = section.mediaLine;
        Matcher port = PORT.matcher(words.size() < 4 ? "" : words.get(1));
        if (!port.matches() || Integer.parseInt(port.group(1)) > 65_535 || words.size() > MAX_FORMATS + 3) {
            throw new MalformedException("not an SDP media line: m=" + Printable.of(String.join(" ", words)));
        }
        return new MediaDescription(
                words.get(0).toLowerCase(Locale.ROOT),
                Integer.parseInt(port.group(1)),
                words.get(2),
                words.subList(3, words.size()),
                section.title,
                section.address,
                section.attributes);
    }
}
