package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.StartException;

/** The bearer token that has full rights on the API. */
public final class AdminToken {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Pattern BEARER = Pattern.compile("(?i)\\s*Bearer +(\\S+)\\s*");

    private final byte[] token;

    private AdminToken(String token) {
        this.token = token.getBytes(UTF_8);
    }

    /** The token that is set; or else the one in data.dir, which is made at the first start. */
    public static AdminToken of(Settings settings) {
        return new AdminToken(settings.get(Keys.ADMIN_TOKEN).orElseGet(() -> stored(file(settings))));
    }

    public static Path file(Settings settings) {
        return settings.get(Keys.DATA_DIR).resolve("admin.token").normalize();
    }

    private static String stored(Path file) {
        try {
            if (!Files.exists(file) || Files.readString(file).isBlank()) {
                byte[] random = new byte[32];
                RANDOM.nextBytes(random);
                // A temporary file is for its owner alone from the moment that it exists.
                Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "admin", ".new");
                Files.writeString(draft, HexFormat.of().formatHex(random) + "\n");
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw StartException.of("cannot keep admin.token in " + file, e);
        }
    }

    public String value() {
        return new String(token, UTF_8);
    }

    /** Whether an Authorization header bears this token. */
    boolean isIn(@Nullable String authorization) {
        return bearer(authorization)
                .filter(given -> MessageDigest.isEqual(given.getBytes(UTF_8), token))
                .isPresent();
    }

    /** The token of an Authorization header (RFC 6750 2.1). */
    static Optional<String> bearer(@Nullable String authorization) {
        Matcher bearer = BEARER.matcher(Objects.requireNonNullElse(authorization, ""));
        return bearer.matches() ? Optional.of(bearer.group(1)) : Optional.empty();
    }
}
