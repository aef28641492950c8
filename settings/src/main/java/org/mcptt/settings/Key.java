package org.mcptt.settings;

import java.util.Locale;
import java.util.function.Function;

/**
 * One setting.
 *
 * @param fallback the default, as an operator would write it; {@code <other.key>} stands for that key's value
 * @param reader throws {@link IllegalArgumentException} with what it expected
 * @param secret whether the value must stay out of messages
 */
public record Key<T>(String name, String fallback, Function<String, T> reader, boolean secret) {
    /** The environment variable: {@code sip.min-session-expires} is {@code MCPTT_SIP_MIN_SESSION_EXPIRES}. */
    public String variable() {
        return "MCPTT_" + name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    }
}
