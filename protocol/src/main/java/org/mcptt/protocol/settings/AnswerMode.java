package org.mcptt.protocol.settings;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.sip.SipHeaders;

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

    /** Reads Answer-Mode or Priv-Answer-Mode. An unknown value is ignored (RFC 5373 4.3.3). */
    public static Optional<AnswerMode> in(SipHeaders headers, String name) {
        try {
            return headers.value(name).map(mode -> parse(mode.value()));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    public String headerValue() {
        return headerValue;
    }

    String setting() {
        return setting;
    }
}
