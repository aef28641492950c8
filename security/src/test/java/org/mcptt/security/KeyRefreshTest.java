package org.mcptt.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.mcptt.security.Tokens.ALICE;
import static org.mcptt.security.Tokens.EC;
import static org.mcptt.security.Tokens.RSA;
import static org.mcptt.security.Tokens.check;
import static org.mcptt.security.Tokens.refusal;
import static org.mcptt.security.Tokens.sign;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KeyRefreshTest {
    private final AtomicInteger fetches = new AtomicInteger();
    private volatile Instant now = Tokens.NOW;
    private volatile String served = Tokens.jwks(RSA);
    private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);
    private HttpServer server;
    private JwtVerifier verifier;

    @BeforeEach
    void startServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/jwks", exchange -> {
            byte[] body = served.getBytes(UTF_8);
            fetches.incrementAndGet();
            gate.join();
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
    }

    private void startVerifier() {
        startVerifier(() -> now);
    }

    private void startVerifier(InstantSource clock) {
        verifier = new JwtVerifier("http://127.0.0.1:" + server.getAddress().getPort() + "/jwks", Tokens.ISSUER, clock);
    }

    @AfterEach
    void stop() {
        gate.complete(null);
        verifier.close();
        server.stop(0);
    }

    @Test
    void keysAreCachedAndAnUnknownOneIsFetchedButNotTooOften() {
        startVerifier();
        assertThat(check(verifier, sign(RSA))).isEqualTo(ALICE);
        now = now.plus(KeyCache.MIN_INTERVAL);
        int before = fetches.get();
        assertThat(check(verifier, sign(RSA))).isEqualTo(ALICE);
        assertThat(fetches).hasValue(before);

        assertThat(refusal(verifier, sign(EC))).contains("kid ec");
        served = Tokens.jwks(EC);
        assertThat(refusal(verifier, sign(EC))).contains("kid ec");
        assertThat(fetches).hasValue(before + 1);

        now = now.plus(KeyCache.MIN_INTERVAL);
        assertThat(check(verifier, sign(EC))).isEqualTo(ALICE);
    }

    @Test
    void aWithdrawnKeyStopsWorkingOnceTheCacheIsOld() {
        startVerifier();
        assertThat(check(verifier, sign(RSA))).isEqualTo(ALICE);

        served = Tokens.jwks(EC);
        now = now.plus(KeyCache.MAX_AGE);

        await().untilAsserted(() -> assertThat(refusal(verifier, sign(RSA))).contains("no key"));
    }

    @Test
    void theServerStartsWhileTheIdentityServerFailsAndKeepsItsKeysWhenItFailsAgain() {
        served = "<html>maintenance</html>";
        startVerifier();
        assertThatThrownBy(() -> check(verifier, sign(RSA))).hasMessageEndingWith("auth.jwks cannot be loaded");

        served = Tokens.jwks(RSA);
        now = now.plus(KeyCache.MIN_INTERVAL);
        assertThat(check(verifier, sign(RSA))).isEqualTo(ALICE);

        served = "{\"keys\": []}";
        now = now.plus(KeyCache.MAX_AGE);
        assertThatThrownBy(() -> check(verifier, sign(EC))).hasMessageEndingWith("auth.jwks cannot be loaded");
        assertThat(check(verifier, sign(RSA))).isEqualTo(ALICE);
        String forged = sign(RSA).replaceFirst("[^.]+$", "eA");
        assertThat(refusal(verifier, forged)).contains("kid rsa");
    }

    @Test
    void aKnownKeyDoesNotWaitForAFetch() {
        startVerifier();
        String known = sign(RSA);
        String unknown = sign(EC);
        assertThat(check(verifier, known)).isEqualTo(ALICE);
        gate = new CompletableFuture<>();
        served = Tokens.jwks(RSA, EC);
        now = now.plus(KeyCache.MIN_INTERVAL);

        List<CompletionStage<TokenVerifier.Result>> waiting =
                Stream.generate(() -> verifier.verify(unknown)).limit(4).toList();
        assertThat(check(verifier, known)).isEqualTo(ALICE);
        gate.complete(null);

        assertThat(waiting)
                .allSatisfy(
                        stage -> assertThat(stage.toCompletableFuture().join()).isEqualTo(ALICE));
    }

    @Test
    void theChecksThatWaitAreBounded() {
        CompletableFuture<Instant> stalled = new CompletableFuture<>();
        String token = sign(RSA);
        startVerifier(() -> Thread.currentThread().getName().startsWith("mcptt-token") ? stalled.join() : now);
        verifier.verify(token);
        verifier.verify(token);
        IntStream.range(2, JwtVerifier.MAX_PENDING).forEach(i -> verifier.verify("queued"));

        assertThatThrownBy(() -> check(verifier, token)).hasMessageEndingWith("waiting to be checked");

        stalled.complete(now);
        await().ignoreExceptions()
                .untilAsserted(() -> assertThat(check(verifier, token)).isEqualTo(ALICE));
    }
}
