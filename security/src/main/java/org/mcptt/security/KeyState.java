package org.mcptt.security;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The identity server's keys, as they were last loaded.
 *
 * @param source the file or URL, without its secrets
 * @param failure why the last attempt to load them failed, if it did
 */
public record KeyState(String source, List<Known> keys, Optional<String> failure) {
    /**
     * One key.
     *
     * @param name its kid, or else its type
     * @param expiry the earliest of its exp and the ends of its x5c certificates
     */
    public record Known(String name, Optional<Instant> expiry) {}
}
