package org.mcptt.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.mcptt.protocol.Printable;

/** Where the identity server's JSON Web Key Set (RFC 7517) is: a file, or an http, https or file URL. */
final class KeySource {
    private static final int MAX_BYTES = 1 << 20;
    private static final int CONNECT_TIMEOUT_MS = 2_000;
    private static final int READ_TIMEOUT_MS = 3_000;
    private static final Pattern HTTP = Pattern.compile("(?i)https?://");
    private static final Pattern SECRETS = Pattern.compile("(?<=//)[^/@]*@|\\?.*");

    private final String location;

    KeySource(String location) {
        this.location = location;
        if (isRemote() && !hasHost(location)) {
            throw new IllegalArgumentException("auth.jwks: " + this + ": not a valid URL");
        }
    }

    private static boolean hasHost(String url) {
        try {
            return !URI.create(url).toURL().getHost().isEmpty();
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }

    boolean isRemote() {
        return HTTP.matcher(location).lookingAt();
    }

    /** Blocks. Gives at least one key, or throws with a cause fit for the operator. */
    List<SigningKey> load() throws IOException {
        String text = isRemote() ? download() : readFile();
        List<SigningKey> keys;
        try {
            keys = signingKeys(text);
        } catch (ParseException e) {
            throw new IOException("not a JSON Web Key Set: " + Printable.of(String.valueOf(e.getMessage())), e);
        } catch (RuntimeException e) {
            // Nimbus lets these out for some shapes, such as a null where an object belongs.
            throw new IOException("not a JSON Web Key Set", e);
        }
        if (keys.isEmpty()) {
            throw new IOException("holds no signing key: RSA of " + SigningKey.MIN_RSA_BITS + " bits or more, or EC");
        }
        return keys;
    }

    /** A key that is not understood is passed over (RFC 7517 5), where JWKSet.parse would refuse the whole set. */
    private static List<SigningKey> signingKeys(String text) throws ParseException {
        Map<String, Object>[] entries = JSONObjectUtils.getJSONObjectArray(JSONObjectUtils.parse(text), "keys");
        if (entries == null) {
            throw new ParseException("it has no list of \"keys\"", 0);
        }
        return Arrays.stream(entries)
                .flatMap(entry -> SigningKey.of(entry).stream())
                .toList();
    }

    private String download() throws IOException {
        return new DefaultResourceRetriever(CONNECT_TIMEOUT_MS, READ_TIMEOUT_MS, MAX_BYTES)
                .retrieveResource(URI.create(location).toURL())
                .getContent();
    }

    private String readFile() throws IOException {
        try (InputStream in = Files.newInputStream(
                location.startsWith("file:") ? Path.of(URI.create(location)) : Path.of(location))) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IOException("larger than 1 MiB");
            }
            // PowerShell saves a download as UTF-16, and Notepad may add a byte order mark.
            boolean utf16 = bytes.length > 0 && (bytes[0] == (byte) 0xff || bytes[0] == (byte) 0xfe);
            return new String(bytes, utf16 ? StandardCharsets.UTF_16 : UTF_8).replace(Character.toString(0xfeff), "");
        } catch (NoSuchFileException e) {
            throw new IOException("no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException("no permission to read the file", e);
        } catch (IllegalArgumentException e) {
            throw new IOException("not a valid file name", e);
        }
    }

    /** An error's text may quote the URL. */
    String withoutSecrets(String text) {
        return Printable.of(isRemote() ? SECRETS.matcher(text).replaceAll("") : text);
    }

    @Override
    public String toString() {
        return withoutSecrets(location);
    }
}
