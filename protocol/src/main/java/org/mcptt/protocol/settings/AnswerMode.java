package org.mcptt.protocol.settings;

import java.util.Locale;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** Whether a client answers by itself or waits for its user (RFC 5373). */
public enum AnswerMode {
    AUTOMATIC("Auto", "automatic"),
    MANUAL("Manual", "manual");

    private final String headerValue;
    private final String setting;

    AnswerMode(String headerValue, String setting) {
        this.headerValue = headerValue;
        this.setting = setting;
    }

    /** Reads the value of a header or of a setting, in any of the spellings in use. */
    public static AnswerMode parse(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "auto", "automatic", "auto-answer" -> AUTOMATIC;
            case "manual", "manual-answer" -> MANUAL;
            default -> throw new MalformedException("unknown answer mode " + Printable.of(text));
        };
    }

    public String headerValue() {
        return headerValue;
    }

    String setting() {
        return setting;
    }
}
