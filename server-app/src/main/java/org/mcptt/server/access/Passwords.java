package org.mcptt.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.Base64;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;

/**
 * Argon2id (RFC 9106), written as a PHC string. Two threads hash at a time, and few may wait, so that a flood of
 * sign-ins leaves processors, memory and HTTP threads to the rest.
 */
public final class Passwords {
    static final int MIN_LENGTH = 12;
    static final int MAX_LENGTH = 256;
    static final int STRANGERS_AT_ONCE = 4;

    private static final Pattern PHC = Pattern.compile(
            "\\$argon2id\\$v=19\\$m=([1-9]\\d{0,4}),t=([1-9]\\d?),p=1\\$([A-Za-z0-9+/]{11}|[A-Za-z0-9+/]{22})\\$[A-Za-z0-9+/]{43}");

    private final int kibibytes;
    private final int passes;
    private final Semaphore hashing = new Semaphore(2, true);
    private final Semaphore strangers = new Semaphore(STRANGERS_AT_ONCE);
    private final Semaphore known = new Semaphore(3);

    /** With the cost that OWASP recommends. */
    public Passwords() {
        this(19 * 1024, 2);
    }

    Passwords(int kibibytes, int passes) {
        this.kibibytes = kibibytes;
        this.passes = passes;
    }

    /** Throws {@link MalformedException} for a password that may not be chosen. */
    String hash(String password) {
        int length = password.codePointCount(0, password.length());
        if (length < MIN_LENGTH || length > MAX_LENGTH) {
            throw new MalformedException("A password has " + MIN_LENGTH + " to " + MAX_LENGTH + " characters.");
        }
        return inTurn(true, () -> argon2(password, Secrets.randomBytes(16), kibibytes, passes));
    }

    /**
     * With no hash it does the same work, so that the time does not tell which accounts exist.
     *
     * @param isKnown whether the caller has proved themselves before; strangers cannot take their places
     */
    boolean matches(String password, @Nullable String hash, boolean isKnown) {
        if (password.length() > 2 * MAX_LENGTH) {
            return false;
        }
        Matcher parts = PHC.matcher(Objects.requireNonNullElse(hash, ""));
        return inTurn(isKnown, () -> {
            if (!parts.matches()) {
                argon2(password, new byte[16], kibibytes, passes);
                return false;
            }
            byte[] salt = Base64.getDecoder().decode(parts.group(3));
            return Secrets.same(
                    hash, argon2(password, salt, Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2))));
        });
    }

    <T> T inTurn(boolean isKnown, Supplier<T> work) {
        Semaphore places = isKnown ? known : strangers;
        if (!places.tryAcquire()) {
            throw new TryLaterException("Too many are signing in at once.", 1);
        }
        hashing.acquireUninterruptibly();
        try {
            return work.get();
        } finally {
            hashing.release();
            places.release();
        }
    }

    private static String argon2(String password, byte[] salt, int kibibytes, int passes) {
        Argon2BytesGenerator generator = new Argon2BytesGenerator();
        generator.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                .withMemoryAsKB(kibibytes)
                .withIterations(passes)
                .withParallelism(1)
                .withSalt(salt)
                .build());
        byte[] hash = new byte[32];
        // Keyboards differ in whether they send an accent apart from its letter.
        generator.generateBytes(
                Normalizer.normalize(password, Normalizer.Form.NFKC).getBytes(UTF_8), hash);
        Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
        return "$argon2id$v=19$m=" + kibibytes + ",t=" + passes + ",p=1$" + base64.encodeToString(salt) + "$"
                + base64.encodeToString(hash);
    }
}
