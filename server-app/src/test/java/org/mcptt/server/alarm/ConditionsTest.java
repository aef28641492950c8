package org.mcptt.server.alarm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64;
import com.nimbusds.jose.util.X509CertUtils;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.runtime.QueueDelay;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.media.PortUse;
import org.mcptt.protocol.Identity;
import org.mcptt.security.JwtVerifier;
import org.mcptt.sip.hop.HopState;
import org.mcptt.sip.hop.HopState.Kind;
import org.mcptt.sip.hop.HopState.State;
import org.mcptt.sip.tls.RenewableContext;
import org.mcptt.sip.tls.TlsFiles;
import org.mcptt.testing.Programs;

/** Each condition raises its alarm, names the thing, and lets it clear. */
class ConditionsTest {
    private static final Duration NOTICE = Duration.ofDays(30);

    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private volatile Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(600);
    private final Alarms alarms = new Alarms(() -> now, metrics);

    @TempDir
    Path folder;

    /** The details of what is raised once every hold is over. */
    private Map<Alarm, String> settled() {
        alarms.check();
        now = now.plus(Duration.ofMinutes(2));
        alarms.check();
        return alarms.raised().stream().collect(Collectors.toMap(Raised::alarm, Raised::detail));
    }

    private void assertOnly(Alarm alarm, String... parts) {
        Map<Alarm, String> raised = settled();
        assertThat(raised).containsOnlyKeys(alarm);
        assertThat(raised.get(alarm)).contains(parts);
    }

    @Test
    void coresAndPartners() {
        List<HopState> hops = new ArrayList<>(List.of(
                HopState.unknown(Kind.CORE, "sip:a"),
                HopState.unknown(Kind.CORE, "sip:b"),
                HopState.unknown(Kind.PEER, "sip:c")));
        BiConsumer<Integer, State> set = (at, state) ->
                hops.set(at, new HopState(hops.get(at).kind(), hops.get(at).uri(), state, now));
        LinkAlarms.watchHops(alarms, () -> hops);
        assertThat(settled()).isEmpty();
        set.accept(1, State.DOWN);
        assertThat(settled()).isEqualTo(Map.of(Alarm.CORE_LINK, "The core sip:b does not answer."));
        set.accept(0, State.DOWN);
        assertOnly(Alarm.CORE_UNREACHABLE, "sip:a", "sip:b");
        set.accept(0, State.UP);
        set.accept(1, State.UP);
        set.accept(2, State.DOWN);
        assertOnly(Alarm.PARTNER_LINK, "The partner sip:c");
        set.accept(2, State.UP);
        assertThat(settled()).isEmpty();
        hops.clear();
        assertThat(settled()).isEmpty();
    }

    @Test
    void nodes() {
        List<String> listed = List.of("a:1", "b:1", "c:1", "d:1", "e:1");
        List<String> inTouch = new ArrayList<>(listed);
        LinkAlarms.watchNodes(alarms, listed, () -> inTouch);
        inTouch.remove("b:1");
        assertOnly(Alarm.NODE_MISSING, "The node b:1 is not in touch. 4 of 5 are left.");
        inTouch.remove("e:1");
        assertOnly(Alarm.NODE_MISSING, "b:1", "e:1", "the loss of one more would stop them all");
        inTouch.addAll(List.of("b:1", "e:1"));
        assertThat(settled()).isEmpty();
    }

    @Test
    void ports() {
        AtomicInteger free = new AtomicInteger(22);
        new PortAlarms("20000-20099", () -> new PortUse(free.get(), 100)).watch(alarms);
        assertThat(settled()).isEmpty();
        free.set(20);
        assertOnly(Alarm.MEDIA_PORTS_LOW, "80 of the 100 ports of 20000-20099");
        free.set(0);
        assertOnly(Alarm.MEDIA_PORTS_EXHAUSTED, "100 of the 100");
        free.set(50);
        assertThat(settled()).isEmpty();
    }

    @Test
    void aPoolWhoseThreadIsTakenIsOverloadedUntilItIsFree() {
        CompletableFuture<Void> started = new CompletableFuture<>();
        CompletableFuture<Void> work = new CompletableFuture<>();
        try (PooledMailboxes pool = new PooledMailboxes(1, metrics)) {
            pool.create("busy").execute(() -> {
                started.complete(null);
                work.join();
            });
            started.join();
            Instant origin = now;
            Mailbox probed = pool.create("probed");
            QueueDelay delay =
                    new QueueDelay(probed, () -> Duration.between(origin, now).toNanos());
            new Overload(delay::measure, () -> Duration.ZERO, () -> 0, () -> 0).watch(alarms, metrics);
            settled();
            assertOnly(Alarm.OVERLOAD, "Call control tasks wait 240000 ms");
            assertThat(metrics.get("mcptt.queue.wait")
                            .tag("queue", "call-control")
                            .gauge()
                            .value())
                    .isEqualTo(240);

            work.complete(null);

            for (int round = 0; round < 4; round++) {
                CompletableFuture.runAsync(() -> {}, probed).join();
                alarms.check();
                CompletableFuture.runAsync(() -> {}, probed).join();
                now = now.plus(Alarm.OVERLOAD.clearAfter());
            }
            assertThat(alarms.raised()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"200, 0, 0, SIP messages wait 200 ms", "0, 25000, 0, 25000 writes", "0, 0, 0.93, 93% of the heap"})
    void theOtherKindsOfOverload(int waitMs, int writes, double heap, String detail) {
        AtomicBoolean high = new AtomicBoolean(true);
        new Overload(
                        () -> Duration.ZERO,
                        () -> Duration.ofMillis(high.get() ? waitMs : 199),
                        () -> high.get() ? writes : 24_999,
                        () -> high.get() ? heap : 0.89)
                .watch(alarms, metrics);
        assertOnly(Alarm.OVERLOAD, detail);
        high.set(false);
        assertThat(settled()).isEmpty();
    }

    @Test
    void theLiveHeapIsReadFromTheCollector() {
        System.gc();
        assertThat(Overload.liveHeap().getAsDouble()).isStrictlyBetween(0.0, Overload.MAX_HEAP);
    }

    private Path certify(String name, int days) {
        String arguments =
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=%s -keyout %s.key -out %s.pem -days %d"
                        .formatted(name, name, name, days);
        List<String> command =
                new ArrayList<>(List.of(Programs.require("openssl").toString()));
        command.addAll(List.of(arguments.split(" ")));
        Programs.run(new ProcessBuilder(command).directory(folder.toFile()));
        return folder.resolve(name + ".pem");
    }

    private RenewableContext watchCertificates(Path own, Path authorities) {
        RenewableContext tls =
                (RenewableContext) TlsFiles.context(own, folder.resolve("own.key"), Optional.of(authorities));
        new CertificateAlarms(() -> Optional.of(tls.credentials()), NOTICE, () -> now).watch(alarms);
        return tls;
    }

    @Test
    void theServersCertificateCountsUntilAUsableOneReplacesIt() throws IOException {
        Path own = certify("own", 40);
        RenewableContext tls = watchCertificates(own, certify("ca", 400));
        String end =
                tls.credentials().chain().all().get(0).getNotAfter().toInstant().toString();
        assertThat(settled()).isEmpty();
        now = now.minus(Duration.ofDays(1));
        assertOnly(Alarm.CERTIFICATE_EXPIRED, "CN=own", "CN=ca", "is not valid before");
        now = now.plus(Duration.ofDays(12));
        assertOnly(Alarm.CERTIFICATE_EXPIRING, "CN=own in " + own + " expires at " + end);
        now = now.plus(NOTICE);
        assertOnly(Alarm.CERTIFICATE_EXPIRED, "expired at " + end);

        Files.copy(certify("next", 400), own, StandardCopyOption.REPLACE_EXISTING);
        tls.renew();
        assertOnly(Alarm.CERTIFICATE_EXPIRED, "CN=own");
        Files.copy(folder.resolve("next.key"), folder.resolve("own.key"), StandardCopyOption.REPLACE_EXISTING);
        tls.renew();
        assertThat(settled()).isEmpty();
    }

    @Test
    void authoritiesAreCriticalOnlyWhenNoneIsLeft() throws IOException {
        Path authorities = Files.writeString(
                folder.resolve("ca.pem"), Files.readString(certify("old", 1)) + Files.readString(certify("new", 100)));
        RenewableContext tls = watchCertificates(certify("own", 400), authorities);
        now = now.plus(Duration.ofDays(2));
        assertOnly(Alarm.CERTIFICATE_EXPIRING, "CN=old in " + authorities + " expired at");
        now = now.plus(Duration.ofDays(100));
        assertOnly(Alarm.CERTIFICATE_EXPIRED, "CN=old", "CN=new");
        certify("ca", 400);
        tls.renew();
        assertThat(settled()).isEmpty();
    }

    private static ECKeyGenerator key(String id) {
        ECKeyGenerator generator = new ECKeyGenerator(Curve.P_256);
        generator.keyID(id);
        return generator;
    }

    /** A token that no key verifies has the keys loaded again. */
    private void reload(JwtVerifier verifier) {
        verifier.verify(new IdentityServer().token(Identity.of("sip:alice@mcptt.example.org")))
                .handle((result, failure) -> true)
                .toCompletableFuture()
                .join();
    }

    @Test
    void keysEndByTheirExpOrTheirCertificate() throws Exception {
        Instant end = now.plus(Duration.ofDays(40));
        JWK timed = key("timed").expirationTime(Date.from(end)).generate();
        X509Certificate certificate = X509CertUtils.parse(Files.readString(certify("idms", 50)));
        JWK certified = new ECKey.Builder(Curve.P_256, (ECPublicKey) certificate.getPublicKey())
                .keyID("certified")
                .x509CertChain(List.of(Base64.encode(certificate.getEncoded())))
                .build();
        Path file = Files.writeString(folder.resolve("jwks.json"), new JWKSet(List.of(timed, certified)).toString());
        try (JwtVerifier verifier = new JwtVerifier(file.toString(), null, () -> now)) {
            new KeyAlarms(verifier::keys, true, NOTICE, () -> now).watch(alarms);
            assertThat(settled()).isEmpty();
            now = now.plus(Duration.ofDays(11));
            assertThat(settled())
                    .isEqualTo(Map.of(Alarm.KEY_EXPIRING, "The key timed of " + file + " expires at " + end + "."));
            now = now.plus(NOTICE);
            assertOnly(Alarm.KEY_EXPIRING, "expired at " + end, "The key " + certified.getKeyID());
            now = now.plus(NOTICE);
            assertOnly(Alarm.KEY_EXPIRED, "timed", certified.getKeyID());

            Files.writeString(file, new JWKSet(key("lasting").generate()).toString());
            reload(verifier);
            assertThat(settled()).isEmpty();
        }
    }

    @Test
    void keysThatCannotBeFetchedAreMissingAtFirstAndStaleLater() throws Exception {
        byte[] keys = new JWKSet(key("lasting").generate()).toString().getBytes(UTF_8);
        AtomicInteger status = new AtomicInteger(503);
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(status.get(), keys.length);
            exchange.getResponseBody().write(keys);
            exchange.close();
        });
        server.start();
        String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/jwks";
        try (JwtVerifier verifier = new JwtVerifier(url + "?secret=hush", null, () -> now)) {
            new KeyAlarms(verifier::keys, true, NOTICE, () -> now).watch(alarms);
            for (Alarm alarm : List.of(Alarm.KEYS_MISSING, Alarm.KEYS_STALE)) {
                status.set(503);
                reload(verifier);
                assertOnly(alarm, "The keys of " + url + " cannot be loaded", "503");
                assertThat(settled().get(alarm)).doesNotContain("hush");
                status.set(200);
                reload(verifier);
                assertThat(settled()).isEmpty();
            }
        } finally {
            server.stop(0);
        }
    }

    @Test
    void onlyAServerThatRadiosLogOnToNeedsKeys() {
        new KeyAlarms(Optional::empty, false, NOTICE, () -> now).watch(alarms);
        assertThat(settled()).isEmpty();
        new KeyAlarms(Optional::empty, true, NOTICE, () -> now).watch(alarms);
        assertOnly(Alarm.KEYS_MISSING, "auth.jwks is not set");
    }

    @Test
    void aDetailNamesFiveThingsAtMost() {
        assertThat(Findings.of(IntStream.range(0, 8).mapToObj(number -> number + ".")))
                .contains("0. 1. 2. 3. 4. And 3 more.");
    }
}
