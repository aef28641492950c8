package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.media.PlaneFixture.FIRST_PORT;
import static org.mcptt.media.PlaneFixture.GROUP;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.media.relay.Transport;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.sdp.SessionDescription;

class ResourcesTest {
    @ParameterizedTest
    @MethodSource("org.mcptt.media.PlaneFixture#transports")
    void portsAndTimersReturnAfterMoreCallsThanTheRangeHolds(Transport transport) {
        try (PlaneFixture server = new PlaneFixture(transport, true, FIRST_PORT, FIRST_PORT + 199)) {
            for (int i = 0; i < 60; i++) {
                Handset alice =
                        server.initiate(server.handset("alice").asking(i % 2 == 0 ? "mc_implicit_request" : ""));
                Handset bob = server.invite(server.handset("bob"));
                MemberMedia late = server.call.offer(bob.member);
                bob.expect(i % 2 == 0 ? FloorMessageType.TAKEN : FloorMessageType.IDLE);
                assertThat(server.registry.get("mcptt.floor.timers").gauge().value())
                        .isPositive();
                server.call.close();
                server.call.close();
                alice.media.leave();
                late.answered(bob.sdp());
                server.call.offer(bob.member);
            }
            server.awaitGauge("mcptt.media.ports", 0);
            server.awaitGauge("mcptt.floor.timers", 0);
        }
    }

    @ParameterizedTest
    @MethodSource("org.mcptt.media.PlaneFixture#transports")
    void portsOfOtherProgramsAreSkippedAndAFullRangeIsRefused(Transport transport) throws IOException {
        int first;
        try (PlaneFixture probe = new PlaneFixture(transport, false)) {
            first = probe.initiate(probe.handset("alice")).serverSpeechPort();
        }
        try (DatagramSocket other = new DatagramSocket(first + 1, InetAddress.getLoopbackAddress());
                PlaneFixture server = new PlaneFixture(transport, true, first, first + 3)) {
            Handset alice = server.initiate(server.handset("alice"));
            Handset bob = server.invite(server.handset("bob"));
            assertThat(List.of(alice.serverSpeechPort(), bob.serverSpeechPort()))
                    .containsOnly(other.getLocalPort() + 1);
            bob.takeFloor();
            assertThatThrownBy(() -> server.plane.open(alice.sdp(), GROUP, () -> {}))
                    .isInstanceOf(RefusedException.class)
                    .hasMessage("500 \"no media port is free\"");
            other.close();
            assertThat(server.initiate(alice).serverSpeechPort()).isEqualTo(first);
        }
    }

    @Test
    void aRefusedOfferTakesNoPort() {
        try (PlaneFixture server = new PlaneFixture(Transport.best(), true)) {
            Handset bob = server.handset("bob").speaking("18");
            assertThat(server.plane.accepts(bob.sdp())).isFalse();
            assertThatThrownBy(() -> server.initiate(bob)).hasMessageStartingWith("488");
            assertThat(server.plane.accepts(
                            server.initiate(server.handset("alice")).sdp()))
                    .isTrue();
            assertThatThrownBy(() -> server.join(bob.speaking(Handset.PCMU))).hasMessageStartingWith("488");
            server.awaitGauge("mcptt.media.ports", 4);
        }
    }

    @Test
    void theListenerHearsOfInactivity() throws InterruptedException {
        try (PlaneFixture server = new PlaneFixture(Transport.best(), false)) {
            Handset alice = server.handset("alice");
            CountDownLatch reports = new CountDownLatch(2);
            server.call = server.plane.open(
                    alice.sdp(),
                    new CallMedia.Options("call", false, true, false, Optional.of(Duration.ofMillis(20))),
                    reports::countDown);
            server.join(alice);
            assertThat(reports.await(20, TimeUnit.SECONDS)).isTrue();
        }
    }

    @Test
    void closingThePlaneEndsItsCalls() {
        PlaneFixture server = new PlaneFixture(Transport.best(), false);
        Handset alice = server.initiate(server.handset("alice"));
        SessionDescription offer = alice.sdp();
        alice.expect(FloorMessageType.IDLE);
        server.close();
        server.call.close();
        server.awaitGauge("mcptt.media.ports", 0);
        assertThatThrownBy(() -> server.plane.open(offer, GROUP, () -> {})).hasMessageStartingWith("500");
    }

    @Test
    void settingsThatCannotWorkAreNamed() {
        List<String> codecs = MediaOptions.DEFAULT_CODECS;
        FloorOptions d = FloorOptions.DEFAULT;
        MediaOptions everywhere = new MediaOptions("0.0.0.0", 20_000, 20_001, codecs, false, d);
        assertThatThrownBy(() -> new NettyMediaPlane(everywhere, new SimpleMeterRegistry()))
                .hasMessageContaining("must be one address");
        assertThatThrownBy(() -> new MediaOptions("127.0.0.1", 20_001, 20_002, codecs, false, d))
                .hasMessageContaining("20001-20002");
        assertThatThrownBy(() -> new MediaOptions("127.0.0.1", 20_000, 70_000, codecs, false, d))
                .hasMessageContaining("1-65535");
        assertThatThrownBy(() -> new MediaOptions("127.0.0.1", 20_000, 20_001, List.of(), false, d))
                .hasMessageContaining("at least one codec");
        assertThatThrownBy(() -> new MediaOptions("127.0.0.1", 20_000, 20_001, List.of("AMR WB"), false, d))
                .hasMessageContaining("AMR WB");
        assertThatThrownBy(() -> new FloorOptions(
                        Duration.ofSeconds(7), d.t2(), d.t3(), d.t4(), d.t7(), 1, d.t8(), d.t20(), 1, 1, 1, 1, false))
                .hasMessage("T1 must be from 10 ms to 6 s");
        assertThatThrownBy(() ->
                        new FloorOptions(d.t1(), d.t2(), d.t3(), d.t4(), d.t7(), 0, d.t8(), d.t20(), 1, 1, 1, 1, false))
                .hasMessage("C7 must be from 1 to 255, not 0");
    }
}
