package org.mcptt.provisioning;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;

/**
 * An element of a provisioning document, with its line. Names have no prefix, and are looked up in any case. An element
 * with no text counts as absent wherever a value is asked for.
 */
record XmlElement(Place place, String name, Map<String, String> attributes, List<XmlElement> content, String text) {
    private static final Pattern NO_YEARS_OR_MONTHS = Pattern.compile("(?i)^P(0+Y)?(0+M)?");
    private static final Pattern NO_SCHEME = Pattern.compile("[^:@\\s<]++@[^:@\\s]++");

    boolean is(String other) {
        return name.equalsIgnoreCase(other);
    }

    /** Those in anyExt count too: an element that one release keeps there, another has in its parent. */
    Stream<XmlElement> children() {
        return content.stream().flatMap(child -> child.is("anyExt") ? child.children() : Stream.of(child));
    }

    /** Every element at the end of this path of names. */
    Stream<XmlElement> all(String... path) {
        List<XmlElement> found = new ArrayList<>();
        collect(path, 0, found);
        return found.stream();
    }

    private void collect(String[] path, int step, List<XmlElement> found) {
        for (XmlElement child : content) {
            if (child.is("anyExt")) {
                child.collect(path, step, found);
            } else if (child.is(path[step])) {
                if (step == path.length - 1) {
                    found.add(child);
                } else {
                    child.collect(path, step + 1, found);
                }
            }
        }
    }

    /** The element with text at the end of this path. It may be repeated, but not with another value. */
    Optional<XmlElement> value(String... path) {
        return single(all(path));
    }

    static Optional<XmlElement> single(Stream<XmlElement> elements) {
        return elements.filter(element -> !element.text.isEmpty()).reduce((first, next) -> {
            if (!next.text.equals(first.text)) {
                throw next.place.error(next.name + " is given twice, first on line " + first.place.line());
            }
            return first;
        });
    }

    /** The first of what may be given once for each language. */
    Optional<String> label(String... path) {
        return all(path)
                .map(element -> Values.name(element.name, element.scalar()))
                .filter(label -> !label.isEmpty())
                .findFirst();
    }

    /** An attribute, in the shape of an element. */
    Optional<XmlElement> attribute(String wanted) {
        return Optional.ofNullable(attributes.get(wanted.toLowerCase(Locale.ROOT)))
                .map(Values::trim)
                .filter(value -> !value.isEmpty())
                .map(value -> new XmlElement(place, wanted, Map.of(), List.of(), value));
    }

    XmlElement requireAttribute(String wanted) {
        return attribute(wanted).orElseThrow(() -> place.error(name + " needs the attribute " + Place.quote(wanted)));
    }

    /** Whether there is such a child, of those that say yes by being there. One with text is taken at its word. */
    boolean has(String marker) {
        return all(marker).anyMatch(child -> child.text.isEmpty() || child.flag());
    }

    boolean flag(String child, boolean otherwise) {
        return value(child).map(XmlElement::flag).orElse(otherwise);
    }

    boolean flag() {
        return text.equals("1") || (!text.equals("0") && Values.flag(name, scalar()));
    }

    static OptionalInt number(Optional<XmlElement> element, int min, int max) {
        return element.stream()
                .mapToInt(found -> Values.number(found.name, found.scalar(), min, max))
                .findFirst();
    }

    /** Clients' documents leave out the scheme here and there. */
    Identity identity() {
        return Values.identity(
                name, NO_SCHEME.matcher(text).matches() ? new Node.Scalar(place, "sip:" + text) : scalar());
    }

    /** An xs:duration, or a time as the other formats have it. */
    Duration duration() {
        if (!text.regionMatches(true, 0, "P", 0, 1)) {
            return Values.duration(name, scalar());
        }
        try {
            Duration time = Duration.parse(NO_YEARS_OR_MONTHS.matcher(text).replaceFirst("P"));
            if (time.compareTo(Duration.ofMillis(1)) >= 0 && time.compareTo(Limits.TIMER) <= 0) {
                return time.truncatedTo(ChronoUnit.MILLIS);
            }
            throw badDuration();
        } catch (DateTimeParseException e) {
            throw badDuration();
        }
    }

    private ProvisioningException badDuration() {
        return Values.expected(
                name, "a time such as PT30S or PT10M, above 0 and at most " + Limits.TIMER.toHours() + "h", scalar());
    }

    private Node scalar() {
        return new Node.Scalar(place, text);
    }
}
