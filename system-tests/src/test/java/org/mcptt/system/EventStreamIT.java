package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.STATION;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.radio.Call;

/** The event stream, as a console reads it. */
class EventStreamIT extends SystemTest {
    @Test
    void aReaderSeesTheTurnsOfACallInOrderAndOnlyWhatItAskedFor() throws IOException {
        try (EventReader fire = new EventReader(testServer().controlling(), "?group=" + FIRE);
                EventReader station =
                        new EventReader(testServer().controlling(), "?kind=floor-granted&group=" + STATION);
                EventReader bob = new EventReader(testServer().controlling(), "?kind=floor-granted&user=" + BOB)) {
            List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE));
            JsonNode granted = fire.await("floor-granted");
            assertThat(granted.get("user").asText()).isEqualTo(ALICE.toString());
            assertThat(operator().rows("calls?state=running", "id"))
                    .containsExactly(granted.get("call").asText());

            legs.get(0).leave();

            fire.await("call-ended");
            assertThat(fire.kinds()).containsSubsequence("hello", "affiliated", "call-started", "call-ended");
            assertThat(station.kinds()).isSubsetOf("hello", "heartbeat");
            assertThat(bob.kinds()).isSubsetOf("hello", "heartbeat");
        }
    }

    @Test
    void aStreamEndsWithItsSession() throws Exception {
        HttpClient http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
        HttpRequest.Builder session = HttpRequest.newBuilder(server().httpBase().resolve("/api/v1/session"))
                .timeout(Inbox.PATIENCE);
        HttpResponse<String> signedIn = http.send(
                session.copy()
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString("{\"token\":\"" + server().adminToken() + "\"}"))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        String cookie =
                signedIn.headers().firstValue("Set-Cookie").orElseThrow().split(";", -1)[0];
        try (EventReader reader = new EventReader(server(), "", "Cookie", cookie)) {
            ready(ALICE);
            reader.await("logged-on");

            session.header("Cookie", cookie)
                    .header(
                            "X-CSRF-Token",
                            Operator.json(signedIn.body()).get("csrf-token").asText());
            assertThat(http.send(session.DELETE().build(), HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isLessThan(300);

            reader.awaitEnd();
        }
    }
}
