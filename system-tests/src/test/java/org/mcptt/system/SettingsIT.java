package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.FIRE;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Floor;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.Requests;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.sip.Transport;

/** A server with no direct clients, one codec, and timers short enough to wait for. */
class SettingsIT extends SystemTest {
    private static final TestServer SERVER = new TestServer(
            "settings",
            Map.of(
                    "media.codecs",
                    "AMR-WB",
                    "floor.t1",
                    "3s",
                    "floor.t2",
                    "2s",
                    "floor.t3",
                    "1s",
                    "call.answer-timeout",
                    "4s"));

    @Override
    TestServer testServer() {
        return SERVER;
    }

    @AfterAll
    static void stopServer() {
        SERVER.stop();
    }

    @ParameterizedTest
    @EnumSource(Transport.class)
    void anUntrustedSourceIsForbiddenWhateverItsToken(Transport transport) {
        String token = TestServer.IDENTITIES.token(ALICE);
        InetAddress untrusted = Loopback.address(2);
        Radio asCore = lab.radio(RadioOptions.of(ALICE).at(untrusted).over(transport));
        Radio direct =
                lab.radio(RadioOptions.of(ALICE).at(untrusted).over(transport).direct());

        for (Radio radio : List.of(asCore, direct)) {
            assertResponse(radio.send(radio.requests().register(token, Requests.REGISTRATION_SECONDS)), 403);
            assertResponse(radio.send(radio.requests().authorisation(token)), 403);
            assertResponse(dial(radio, FIRE).response(), 403);
        }
    }

    @Test
    void aCodecThatIsNotListedIsNotAcceptable() {
        assertResponse(
                dial(ready(RadioOptions.of(ALICE).codec(Codec.PCMU), FIRE), FIRE)
                        .response(),
                488);
    }

    @Test
    void aSilentTalkerLosesTheFloorAfterT1() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE));

        legs.get(1).floor().await(IDLE);

        legs.get(1).floor().take();
        assertHeard(legs.get(1), legs.get(0));
    }

    @Test
    void aTalkerWhoGoesOnPastT2IsRevokedAndCutOffAfterT3() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE));
        Floor listener = legs.get(1).floor();
        int before = listener.messages().all().size();

        eventually(() -> {
            legs.get(0).voice().talk(5);
            assertThat(listener.messages().all().stream().skip(before)).anyMatch(message -> message.type() == IDLE);
        });

        assertCause(legs.get(0).floor().await(REVOKE), 2);
    }

    @Test
    void aCallThatNobodyAnswersIsGivenUp() {
        Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);

        OutgoingCall call = dial(ready(ALICE, FIRE), FIRE);

        assertThat(call.response().status()).isIn(408, 480);
        assertThat(bob.awaitCall().awaitEnd()).isEqualTo("CANCEL");
    }
}
