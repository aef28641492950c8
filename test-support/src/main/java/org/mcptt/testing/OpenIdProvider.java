package org.mcptt.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An OpenID provider on loopback that signs everyone in at once, and is strict about the client, the redirect URI and
 * PKCE. It uses the JDK alone, and so shares no code with the client that it tests.
 */
public final class OpenIdProvider implements AutoCloseable {
    public static final String CLIENT = "console";
    public static final String SECRET = "console-secret";

    /** How it misbehaves. */
    public enum Fault {
        NONE,
        FAILS,
        NEVER_FINISHES,
        HUGE_ANSWER,
        GARBAGE,
        OTHER_ISSUER,
        CLEAR_TEXT_ENDPOINT,
        FORGED,
        UNSIGNED,
        NO_ID_TOKEN
    }

    private static final List<KeyPair> KEYS = List.of(newKey(), newKey());

    private final HttpServer server;
    private final Map<String, Map<String, String>> requestOfCode = new ConcurrentHashMap<>();
    private final AtomicInteger requests = new AtomicInteger();
    private volatile Map<String, ?> person = Map.of();
    private volatile Fault fault = Fault.NONE;
    private volatile int key;

    public OpenIdProvider() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", this::serve);
        server.start();
    }

    public String issuer() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/realm";
    }

    /** Claims for the next ID tokens, besides or in place of the usual ones. */
    public void vouchFor(Map<String, ?> claims) {
        person = claims;
    }

    public void show(Fault wanted) {
        fault = wanted;
    }

    public synchronized void changeKey() {
        key = 1 - key;
    }

    public int requests() {
        return requests.get();
    }

    /** What a browser gets from the authorisation endpoint: the URL to go back to. */
    public URI authorise(URI request) {
        Map<String, String> query = form(request.getRawQuery());
        if (!request.toString().startsWith(issuer() + "/authorise?")
                || !query.entrySet()
                        .containsAll(
                                Map.of("response_type", "code", "client_id", CLIENT, "code_challenge_method", "S256")
                                        .entrySet())
                || !List.of(query.getOrDefault("scope", "").split(" ")).contains("openid")) {
            throw new IllegalArgumentException("not an authentication request with PKCE: " + request);
        }
        String code = UUID.randomUUID().toString();
        requestOfCode.put(code, query);
        return URI.create(query.get("redirect_uri") + "?code=" + code + "&state=" + query.get("state"));
    }

    /** A JWT that is valid for five minutes, unless the claims say otherwise. */
    public String token(Map<String, ?> claims) {
        long now = Instant.now().getEpochSecond();
        Map<String, Object> all =
                new HashMap<>(Map.of("iss", issuer(), "sub", "248", "aud", CLIENT, "iat", now, "exp", now + 300));
        all.putAll(claims);
        Map<String, String> header = Map.of("alg", fault == Fault.UNSIGNED ? "none" : "RS256", "kid", "key-" + key);
        String signed =
                base64(json(header).getBytes(UTF_8)) + "." + base64(json(all).getBytes(UTF_8));
        try {
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(KEYS.get(fault == Fault.FORGED ? 1 - key : key).getPrivate());
            signature.update(signed.getBytes(UTF_8));
            return signed + "." + (fault == Fault.UNSIGNED ? "" : base64(signature.sign()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Map<String, String> form(String encoded) {
        return Stream.of(encoded.split("&"))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    }

    private void serve(HttpExchange exchange) throws IOException {
        requests.incrementAndGet();
        Map<String, ?> answer = switch (exchange.getRequestURI().getPath()) {
            case "/realm/.well-known/openid-configuration" -> metadata();
            case "/realm/keys" -> keys();
            case "/realm/token" ->
                redeem(
                        form(new String(exchange.getRequestBody().readAllBytes(), UTF_8)),
                        exchange.getRequestHeaders().getFirst("Authorization"));
            default -> Map.of("error", "not_found");
        };
        String padding = fault == Fault.HUGE_ANSWER ? " ".repeat(1 << 20) : "";
        byte[] body = (fault == Fault.GARBAGE ? "<html>" : json(answer) + padding).getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(fault == Fault.FAILS ? 503 : answer.containsKey("error") ? 400 : 200, 0);
        exchange.getResponseBody().write(body);
        exchange.getResponseBody().flush();
        if (fault != Fault.NEVER_FINISHES) {
            exchange.close();
        }
    }

    private Map<String, ?> metadata() {
        return Map.of(
                "issuer", issuer() + (fault == Fault.OTHER_ISSUER ? "-2" : ""),
                "authorization_endpoint",
                        (fault == Fault.CLEAR_TEXT_ENDPOINT ? "http://idp.invalid" : issuer()) + "/authorise",
                "token_endpoint", issuer() + "/token",
                "jwks_uri", issuer() + "/keys",
                "response_types_supported", List.of("code"),
                "subject_types_supported", List.of("public"),
                "id_token_signing_alg_values_supported", List.of("RS256"));
    }

    private Map<String, ?> keys() {
        byte[] modulus = ((RSAPublicKey) KEYS.get(key).getPublic()).getModulus().toByteArray();
        return Map.of(
                "keys",
                List.of(Map.of(
                        "kty",
                        "RSA",
                        "kid",
                        "key-" + key,
                        "e",
                        "AQAB",
                        "n",
                        base64(Arrays.copyOfRange(modulus, 1, modulus.length)))));
    }

    private Map<String, ?> redeem(Map<String, String> form, @Nullable String authorization) {
        if (!("Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8)))
                .equals(authorization)) {
            return Map.of("error", "invalid_client");
        }
        Map<String, String> request = requestOfCode.remove(form.getOrDefault("code", ""));
        if (request == null
                || !Objects.equals(request.get("redirect_uri"), form.get("redirect_uri"))
                || !sha256(form.getOrDefault("code_verifier", "")).equals(request.get("code_challenge"))) {
            return Map.of("error", "invalid_grant");
        }
        Map<String, Object> claims = new HashMap<>(Map.of("nonce", request.getOrDefault("nonce", "")));
        claims.putAll(person);
        return Map.of(
                "token_type",
                "Bearer",
                "access_token",
                "opaque",
                fault == Fault.NO_ID_TOKEN ? "other" : "id_token",
                token(claims));
    }

    private static String json(Object value) {
        if (value instanceof Map<?, ?> object) {
            return object.entrySet().stream()
                    .map(field -> json(field.getKey()) + ":" + json(field.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value instanceof List<?> array) {
            return array.stream().map(OpenIdProvider::json).collect(Collectors.joining(",", "[", "]"));
        }
        return value instanceof String text
                ? '"' + text.replaceAll("[\"\\\\]", "\\\\$0").replace("\n", "\\n") + '"'
                : value.toString();
    }

    private static String base64(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static String sha256(String text) {
        try {
            return base64(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static KeyPair newKey() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
