package org.mcptt.protocol;

import java.util.Locale;
import java.util.regex.Pattern;

/** An MCPTT client ID. It should be a UUID URN, but real clients send any URI, and UUIDs in either case. */
public record ClientId(String value) {
    private static final Pattern TOKEN = Pattern.compile("[^\\p{C}\\p{Z}]{1,255}");

    public ClientId {
        value = value.strip();
        if (!TOKEN.matcher(value).matches()) {
            throw new MalformedException("not a client ID: " + Printable.of(value));
        }
        if (value.regionMatches(true, 0, "urn:uuid:", 0, 9)) {
            value = value.toLowerCase(Locale.ROOT);
        }
    }

    @Override
    public String toString() {
        return value;
    }
}
