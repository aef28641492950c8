package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Traces.rungsOf;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.protocol.sip.SipHeaders;

/** Other classes' scenarios once more, with each function in a process of its own. */
@DisabledIfSystemProperty(named = "mcptt.processes", matches = "2", disabledReason = "every class runs in two")
class TwoProcessesIT {
    @AfterAll
    static void stop() {
        TestServer.sharedInTwo().stop();
    }

    @Nested
    class LogOnInTwo extends LogOnIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class AffiliationInTwo extends AffiliationIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class CallSetUpInTwo extends CallSetUpIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class FloorInTwo extends FloorIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class ConferenceInTwo extends ConferenceIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class EmergencyCallInTwo extends EmergencyCallIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class AlertInTwo extends AlertIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class PrivateCallInTwo extends PrivateCallIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class FunctionalAliasInTwo extends FunctionalAliasIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class ReferInTwo extends ReferIT {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }
    }

    @Nested
    class RestartOfTheOwner extends SystemTest {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }

        @Test
        void theParticipatingFunctionSubscribesAgainAndCallsGoOn() {
            Radio alice = ready(Names.ALICE, Names.FIRE);
            Radio bob = ready(Names.BOB, Names.FIRE);
            ServerProcess owner = testServer().controlling();

            owner.kill();
            owner.start();

            eventually(() -> assertThat(owner.metrics().sum("mcptt_sip_dialogs"))
                    .as("subscriptions")
                    .isEqualTo(2));
            List<Call> legs = groupCall(Names.FIRE, alice, bob);
            assertHeard(legs.get(0), legs.get(1));
        }
    }

    /** With each function in a server of its own, each traces the legs that it has. */
    @Nested
    class TraceInTwo extends SystemTest {
        @Override
        TestServer testServer() {
            return TestServer.sharedInTwo();
        }

        @Test
        void eachServerTiesTheCallerToTheInvitationThatFailed() {
            Radio alice = ready(ALICE, FIRE);
            Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);
            OutgoingCall call = dial(alice, FIRE);
            bob.awaitCall().refuse(486, "Busy Here", SipHeaders.EMPTY);
            assertResponse(call.response(), 480);

            Traces owner = new Traces(operator());
            JsonNode ladder =
                    owner.ladder(owner.latestRefusal(ALICE).path("call").asText());
            assertThat(rungsOf(ladder, ALICE)).startsWith("> INVITE prearranged fire");
            assertThat(rungsOf(ladder, BOB)).contains("< INVITE prearranged fire", "> 486 Busy Here (INVITE) !");

            Traces home = new Traces(new Operator(server()));
            assertThat(home.ladder(home.latestRefusal(ALICE).path("trace").asText())
                            .path("messages")
                            .findValuesAsText("text"))
                    .anyMatch(text -> text.startsWith("INVITE sip:participating@"))
                    .anyMatch(text -> text.startsWith("INVITE sip:controlling@"));
            assertThat(rungsOf(home.ladder(home.latestRefusal(BOB).path("trace").asText()), BOB))
                    .contains("< INVITE prearranged fire", "> 486 Busy Here (INVITE) !");
        }
    }
}
