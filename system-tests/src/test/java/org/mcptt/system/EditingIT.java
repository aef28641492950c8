package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.id;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.SipMessage;

/** Users and groups that an operator changes while radios use them. */
class EditingIT extends EmergencyTest {
    private static final String HOSTILE = "=1+1 <img src=x onerror=alert(1)> & ]]>";
    private static final Identity ONE = id("edit-one");
    private static final Identity TWO = id("edit-two");
    private static final Identity THREE = id("edit-three");
    private static final Identity TEAM = id("edit-team");
    private static final Identity ROLE = id("edit-role");

    @BeforeEach
    void provision() {
        for (Identity user : List.of(ONE, TWO, THREE)) {
            assertStatus(operator().put("users/" + user, "{'name': 'Zoë " + user.user() + "', 'allow': 'all'}"), 201);
        }
        assertStatus(team("", ONE, TWO, THREE), 201);
    }

    @AfterEach
    void remove() {
        endWhatIsLeft();
        operator().send("DELETE", "functional-aliases/" + ROLE);
        List.of(ONE, TWO, THREE).forEach(user -> operator().send("DELETE", "users/" + user));
        operator().send("DELETE", "groups/" + TEAM);
        assertThat(operator().list("users?q=edit-")).isEmpty();
        assertThat(operator().list("groups?q=edit-")).isEmpty();
    }

    private HttpResponse<String> team(String keys, Identity... members) {
        return operator()
                .put(
                        "groups/" + TEAM,
                        Stream.of(members)
                                .map(member -> "{'id': '" + member + "'}")
                                .collect(Collectors.joining(
                                        ", ",
                                        "{'type': 'prearranged', 'allow': 'all', " + keys + "'members': [",
                                        "]}")));
    }

    private static HttpResponse<String> assertStatus(HttpResponse<String> response, int status) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        return response;
    }

    private List<Call> callOfThree() {
        return groupCall(TEAM, ready(ONE, TEAM), ready(TWO, TEAM), ready(THREE, TEAM));
    }

    @Test
    void aRemovedMemberLeavesTheRunningCallAndTheOthersTalkOn() {
        Radio three = ready(THREE, TEAM);
        List<Call> legs = groupCall(TEAM, ready(ONE, TEAM), ready(TWO, TEAM), three);

        assertStatus(team("", ONE, TWO), 200);

        assertThat(legs.get(2).awaitEnd()).isEqualTo("BYE");
        assertHeard(legs.get(0), legs.get(1));
        eventually(() -> assertThat(operator().get("users/" + THREE + "/state").get("affiliations"))
                .isEmpty());
        assertResponse(dial(three, TEAM).response(), 403, 116);
    }

    @Test
    void aNewMemberWhoseProfileListsTheGroupIsInvitedToTheRunningCall() {
        team("", ONE, TWO);
        assertStatus(operator().put("users/" + THREE, "{'implicit-affiliations': ['" + TEAM + "']}"), 200);
        Radio three = ready(THREE);
        List<Call> legs = groupCall(TEAM, ready(ONE, TEAM), ready(TWO, TEAM));

        assertStatus(team("", ONE, TWO, THREE), 200);

        Call late = three.awaitCall();
        late.floor().awaitTakenBy(ONE);
        assertHeard(legs.get(0), legs.get(1), late);
    }

    @Test
    void aTalkerWhoIsMadeReceiveOnlyLosesTheFloor() {
        List<Call> legs = callOfThree();

        assertStatus(
                operator()
                        .put(
                                "groups/" + TEAM,
                                "{'type': 'prearranged', 'members': [{'id': '" + ONE + "', 'receive-only': true}, '"
                                        + TWO + "', '" + THREE + "']}"),
                200);

        legs.get(0).floor().await(FloorMessageType.REVOKE);
    }

    @Test
    void aRemovedUserIsLoggedOffAndTakenOutOfGroupsAndAliases() {
        assertStatus(operator().put("functional-aliases/" + ROLE, "{'users': ['" + ONE + "', '" + THREE + "']}"), 201);
        Radio three = ready(THREE, TEAM);
        assertResponse(three.send(three.privately().activation(ROLE)), 200);
        List<Call> legs = groupCall(TEAM, ready(ONE, TEAM), ready(TWO, TEAM), three);
        assertThat(operator().get("users/" + THREE + "/state").get("aliases")).hasToString("[\"" + ROLE + "\"]");

        assertStatus(operator().send("DELETE", "users/" + THREE), 204);

        assertThat(legs.get(2).awaitEnd()).isEqualTo("BYE");
        assertThat(operator().get("groups/" + TEAM).toString()).doesNotContain(THREE.toString());
        eventually(
                () -> assertThat(operator().list("functional-aliases?q=edit-").toString())
                        .contains(ONE.toString())
                        .doesNotContain(THREE.toString()));
        eventually(() -> assertThat(metrics().sum("mcptt_clients")).isEqualTo(2));
        assertResponse(dial(three, TEAM).response(), 404, 141);
    }

    @Test
    void aClientIsLoggedOffAndMayLogOnAgain() {
        Radio three = ready(THREE, TEAM);
        List<Call> legs = groupCall(TEAM, ready(ONE, TEAM), ready(TWO, TEAM), three);
        String route = "users/" + THREE + "/clients/"
                + URLEncoder.encode(three.clientId().value(), UTF_8);

        assertStatus(operator().send("DELETE", route), 204);

        assertThat(legs.get(2).awaitEnd()).isEqualTo("BYE");
        assertThat(operator().rows("users?logged-on=true&group=" + TEAM, "id"))
                .containsExactly(ONE.toString(), TWO.toString());
        assertStatus(operator().send("DELETE", route), 404);
        lab.radio(RadioOptions.of(THREE).clientId(three.clientId())).logOn();
        assertThat(operator().list("users?logged-on=false&group=" + TEAM)).isEmpty();
    }

    @Test
    void aGroupInEmergencyIsNotRemovedAndItsTrailOutlastsIt() {
        List<Call> legs = priorityCall(Kind.PREARRANGED, TEAM, Ask.emergency(), ready(ONE, TEAM), ready(TWO, TEAM));

        assertThat(assertStatus(operator().send("DELETE", "groups/" + TEAM), 409)
                        .body())
                .contains("Cancel that first");
        assertStatus(team("'disabled': true, ", ONE, TWO), 200);
        assertHeard(legs.get(0), legs.get(1));

        assertStatus(operator().send("DELETE", "emergencies/" + TEAM), 204);
        assertThat(legs).extracting(Call::awaitEnd).containsOnly("BYE");
        assertStatus(operator().send("DELETE", "groups/" + TEAM), 204);
        eventually(() ->
                assertThat(operator().rows("audit?group=" + TEAM, "action")).contains("emergency-ended"));
    }

    @Test
    void aUsersStateHasGroupsClientsAndPreEstablishedSessions() {
        Radio one = ready(RadioOptions.of(ONE).sharingResources(), TEAM);
        one.preEstablish(Key.UP);

        JsonNode state = operator().get("users/" + ONE + "/state");

        assertThat(state.get("groups")).hasToString("[{\"id\":\"" + TEAM + "\",\"name\":\"\",\"affiliated\":true}]");
        assertThat(state.get("sessions").findValuesAsText("client"))
                .containsExactly(one.clientId().value());
        assertThat(operator().get("groups/" + TEAM + "/state").findValues("clients"))
                .extracting(JsonNode::size)
                .containsExactly(1, 0, 0);
    }

    @Test
    void anEditOfWhatSomebodyElseHasChangedIsRefused() {
        String route = "users/" + ONE;
        String tag = operator().send("GET", route).headers().firstValue("ETag").orElseThrow();
        assertThat(assertStatus(operator().get(route, "If-None-Match", tag), 304)
                        .body())
                .isEmpty();

        HttpResponse<String> saved = assertStatus(operator().put(route, "{'name': 'First'}", "If-Match", tag), 200);

        assertStatus(operator().put(route, "{'name': 'Second'}", "If-Match", tag), 412);
        assertStatus(operator().put(route, "{'name': 'Second'}", "If-None-Match", "*"), 412);
        assertThat(assertStatus(operator().get(route, "If-None-Match", tag), 200)
                        .body())
                .contains("First");
        assertStatus(
                operator()
                        .put(
                                route,
                                "{}",
                                "If-Match",
                                "W/" + saved.headers().firstValue("ETag").orElseThrow()),
                200);
    }

    @Test
    void aChangeThatCannotBeMadeSaysWhyAndChangesNothing() {
        JsonNode before = operator().get("groups/" + TEAM);

        assertThat(assertStatus(team("", ONE, id("edit-typo")), 400).body())
                .contains("There is no user " + id("edit-typo"));
        assertThat(assertStatus(team("'colour': 1, ", ONE), 400).body()).contains("colour");
        assertThat(assertStatus(team("'server': 'sip:127.0.0.9:5999', ", ONE), 409)
                        .body())
                .contains("restart");
        assertThat(assertStatus(operator().put("users/" + TEAM, "{}"), 400).body())
                .contains("is a group");
        assertThat(assertStatus(operator().put("users/" + ONE, "{'alert-group': '" + id("edit-typo") + "'}"), 409)
                        .body())
                .contains("no such group");
        assertStatus(
                operator()
                        .put(
                                "users/" + ONE,
                                "{'emergency-group': '" + TEAM + "', 'emergency-private-recipient': '" + TWO + "'}"),
                200);
        assertThat(assertStatus(operator().send("DELETE", "users/" + TWO), 409).body())
                .contains(ONE.toString());
        assertThat(assertStatus(operator().send("DELETE", "groups/" + TEAM), 409)
                        .body())
                .contains(ONE.toString());

        assertThat(operator().get("groups/" + TEAM)).isEqualTo(before);
    }

    @Test
    void aSearchKeepsItsWordsFromPageToPage() {
        assertThat(operator().rows("users?limit=1&q=ZOE+edit-t", "id"))
                .containsExactly(THREE.toString(), TWO.toString());
        assertThat(operator().rows("groups?brief=true&user=" + ONE, "id", "member-count"))
                .containsExactly(TEAM + " 3");
        assertThat(operator().get("names?id=" + ONE + "&id=" + TEAM + "&id=x").get("names"))
                .hasToString("{\"" + ONE + "\":\"Zoë edit-one\"}");
    }

    @Test
    void aHostileNameStaysTextInXmlAndReachesNoHeaderOrLogLine() {
        assertStatus(
                operator()
                        .put(
                                "users/" + ONE,
                                "{'name': '" + HOSTILE + "', 'organisation': '" + HOSTILE + "', 'allow': 'all'}"),
                200);
        assertStatus(team("'name': '" + HOSTILE + "', ", ONE, TWO), 200);
        Radio one = ready(ONE, TEAM);
        Radio two = ready(TWO, TEAM);
        int logged = server().output().length();

        priorityCall(Kind.PREARRANGED, TEAM, Ask.emergency().withAlert(), one, two)
                .forEach(Call::leave);

        List<SipMessage> sent = lab.trace().sipFromServer();
        assertThat(sent.stream()
                        .flatMap(message -> McpttInfo.in(message.bodies()).stream())
                        .flatMap(info -> info.get(Parameter.MC_ORG).stream()))
                .containsOnly(HOSTILE);
        assertThat(sent).noneMatch(message -> new String(message.toBytes(), UTF_8).contains("<img"));
        eventually(() -> assertThat(server().output().substring(logged))
                .contains("event=alert-raised user=" + ONE + " group=" + TEAM + " cause=invite")
                .containsPattern("event=call-started call=[-0-9a-f]{36} user=" + ONE + " group=" + TEAM
                        + " type=prearranged priority=emergency")
                .doesNotContain("<img"));
    }
}
