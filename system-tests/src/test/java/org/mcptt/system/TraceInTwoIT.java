package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Traces.rungsOf;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.protocol.sip.SipHeaders;

/** With each function in a server of its own, each traces the legs that it has. */
class TraceInTwoIT extends SystemTest {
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
        JsonNode ladder = owner.ladder(owner.latestRefusal(ALICE).path("call").asText());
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
