package org.mcptt.protocol.location;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.xml.XmlTree;

/** The simple types of the location-info schema. */
enum Format {
    ECGI("\\d{6}[01]{28}", "6 digits and then 28 binary digits"),
    TRACKING_AREA("\\d{6}[01]{16}", "6 digits and then 16 binary digits"),
    PLMN("\\d{6}", "6 digits"),
    MBMS_SA(0, 65_535),
    MBSFN_AREA(0, 255),
    POSITIVE(1, 999_999_999),
    NON_NEGATIVE(0, 999_999_999),
    THREE_BYTES(0, Position.MAX_CODE),
    TWO_BYTES(Short.MIN_VALUE, Short.MAX_VALUE),
    BYTE(0, 255),
    HALF_BYTE(0, 127);

    private final Pattern pattern;
    private final String expected;
    private final boolean numeric;
    private final int least;
    private final int most;

    Format(String regex, String expected) {
        this(regex, expected, false, 0, 0);
    }

    Format(int least, int most) {
        this("[+-]?\\d{1,9}", "a whole number from " + least + " to " + most, true, least, most);
    }

    Format(String regex, String expected, boolean numeric, int least, int most) {
        this.pattern = Pattern.compile(regex);
        this.expected = expected;
        this.numeric = numeric;
        this.least = least;
        this.most = most;
    }

    String expected() {
        return expected;
    }

    boolean allows(String text) {
        return pattern.matcher(text).matches() && (!numeric || allows(Integer.parseInt(text)));
    }

    /** An absent number is allowed. */
    boolean allows(@Nullable Integer number) {
        return number == null || (number >= least && number <= most);
    }

    /** A value that is wrapped in a child or, as in Release 13, bare. Absent if it is out of range or encrypted. */
    Optional<String> in(XmlTree element) {
        return Stream.concat(Stream.of(element), element.children())
                .map(XmlTree::text)
                .filter(this::allows)
                .findFirst();
    }

    @Nullable
    Integer numberIn(XmlTree parent, String element) {
        return parent.first(element).flatMap(this::in).map(Integer::valueOf).orElse(null);
    }

    int requiredIn(XmlTree parent, String element) {
        XmlTree child = parent.required(element);
        return Integer.parseInt(in(child).orElseThrow(() -> child.error("must be " + expected)));
    }
}
