package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.SURGEON;
import static org.mcptt.system.Names.WARD;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.PreEstablishedSession;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.SessionCall;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.location.Position;
import org.mcptt.testing.Postgres;
import org.mcptt.testing.Programs;

/** Three nodes on loopback, with PostgreSQL. */
@Tag("alone")
class ClusterIT extends ClusterTest {
    private static Postgres postgres;
    private static TestServer cluster;

    @BeforeAll
    static void prepare() {
        postgres = Postgres.start();
        cluster = new TestServer(
                "cluster",
                "directory.yaml",
                Map.of("sip.t1", "100ms", "floor.t1", "6s", "drain.deadline", "5s"),
                server -> ClusterLayout.onLoopback(server, postgres));
    }

    @AfterAll
    static void stop() {
        if (postgres != null) {
            cluster.kill();
            postgres.close();
        }
    }

    @Override
    TestServer testServer() {
        return cluster;
    }

    private Radio at(int node, Identity user, Identity... groups) {
        return ready(by(nodes().get(node), user).sharingResources(), groups);
    }

    /** It gets its groups back, but for the one that is in emergency. */
    private void restart(ServerProcess owner) {
        owner.start();
        awaitShares(1);
    }

    /** The lists of emergencies and alerts give 503 until every group of the failed node is taken up. */
    private static Operator afterTakeOver(ServerProcess node) {
        Operator operator = new Operator(node);
        eventually(() -> assertThat(operator.send("GET", "alerts").statusCode()).isEqualTo(200));
        return operator;
    }

    @Test
    void aGroupCallHasMembersAtEveryNodeAndEveryNodeListsAndEndsIt() {
        Radio alice = at(0, ALICE, FIRE);
        Radio bob = at(1, BOB, FIRE);
        Radio carol = at(2, CAROL, FIRE);

        List<Call> legs = groupCall(FIRE, alice, bob, carol);

        assertHeard(legs.get(0), legs.get(1), legs.get(2));
        bob.watch(legs.get(1)).awaitParticipants(ALICE, BOB, CAROL);
        for (ServerProcess node : nodes()) {
            assertThat(new Operator(node).rows("calls?state=running", "group", "talker"))
                    .containsExactly(FIRE + " " + ALICE);
        }
        Operator elsewhere = new Operator(nodesBut(ownerOf(FIRE)).get(0));
        assertThat(elsewhere
                        .send(
                                "DELETE",
                                "calls/"
                                        + elsewhere
                                                .rows("calls?state=running", "id")
                                                .get(0))
                        .statusCode())
                .isEqualTo(204);
        assertThat(legs).extracting(Call::awaitEnd).containsOnly("BYE");
        eventually(() -> assertThat(metrics().sum("mcptt_cluster_links")).isZero());
    }

    @Test
    void aClientLogsOnAtOneNodeCallsByASecondAndLogsOffAtAThird() {
        Radio alice = at(0, ALICE, FIRE);
        Radio bob = at(0, BOB, FIRE);
        Function<Integer, Radio> aliceAt = node -> lab.radio(
                by(nodes().get(node), ALICE).clientId(alice.clientId()).publicIdentity(alice.publicIdentity()));

        List<Call> legs = groupCall(FIRE, aliceAt.apply(1), bob);
        assertHeard(legs.get(0), legs.get(1));
        Radio last = aliceAt.apply(2);
        last.publishSettings();
        last.removeSettings();

        assertThat(legs.get(0).awaitEnd()).isEqualTo("BYE");
        eventually(() -> assertThat(nodes())
                .allSatisfy(
                        node -> assertThat(node.metrics().sum("mcptt_clients")).isOne()));
        assertResponse(dial(alice, FIRE).response(), 404, 141);
    }

    @Test
    void sessionsAliasesAndLocationsReachAcrossNodes() {
        List<ServerProcess> others = nodesBut(ownerOf(WARD));
        Radio chief = ready(by(others.get(0), CHIEF).sharingResources(), WARD);
        Radio nurse = ready(by(others.get(1), NURSE).sharingResources(), WARD);
        PreEstablishedSession ofNurse = nurse.preEstablish(Key.UP);

        SessionCall call = chief.preEstablish(Key.PRESSED)
                .dial(chief.requests().groupCall(SessionType.PREARRANGED, WARD), Key.PRESSED)
                .requireConnected();
        Call connected = ofNurse.awaitCall();
        call.floor().await(GRANTED);
        connected.floor().awaitTakenBy(CHIEF);
        assertHeard(call, connected);

        assertResponse(nurse.send(nurse.privately().activation(SURGEON)), 200);
        nurse.ask(WARD, Ask.alert().at(Position.ofDegrees(45, 90))).response();
        for (ServerProcess node : nodes()) {
            eventually(() -> assertThat(new Operator(node).list("functional-aliases"))
                    .anyMatch(alias -> alias.get("holders").toString().contains(NURSE.toString())));
            eventually(() ->
                    assertThat(new Operator(node).list("locations/" + NURSE)).hasSize(1));
        }
    }

    @Test
    void whenTheOwnerOfAnEmergencyIsKilledNothingIsLostAndTheMembersTalkAgain() {
        ServerProcess owner = ownerOf(RESCUE);
        List<ServerProcess> others = nodesBut(owner);
        Radio alice = ready(by(others.get(0), ALICE), RESCUE);
        Radio bob = ready(by(others.get(1), BOB), RESCUE);
        Radio carol = ready(by(owner, CAROL), RESCUE);
        priorityCall(
                Kind.PREARRANGED,
                RESCUE,
                Ask.emergency().withAlert().at(Position.ofDegrees(45, 90)),
                alice,
                bob,
                carol);
        // The audit trail lacks what is still only in the journal.
        eventually(
                () -> assertThat(owner.metrics().sum("mcptt_journal_pending")).isZero());
        Operator operator = new Operator(others.get(0));
        List<String> routes = List.of("emergencies", "alerts", "groups", "audit?group=" + RESCUE);
        List<List<JsonNode>> before = routes.stream().map(operator::list).toList();
        assertThat(before).allSatisfy(items -> assertThat(items).isNotEmpty());

        long killed = System.nanoTime();
        owner.kill();
        talkAgain(RESCUE, alice, bob, carol);

        assertThat(report("From kill -9 of the owner until all have heard a talker", killed, System.nanoTime()))
                .isLessThan(TAKE_OVER);
        assertThat(routes.stream().map(afterTakeOver(others.get(0))::list)).containsExactlyElementsOf(before);
        restart(owner);
        assertThat(ownerOf(RESCUE)).as("while its emergency lasts").isIn(others);
        lab.switchOff();
        assertThat(operator.send("DELETE", "emergencies/" + RESCUE).statusCode())
                .isEqualTo(204);
        assertThat(operator.send("DELETE", "alerts/" + RESCUE + "/" + ALICE).statusCode())
                .isEqualTo(204);
        awaitShares(0);
        assertThat(owns(owner, RESCUE)).as("once it is idle").isTrue();
    }

    @Test
    void anOwnerThatIsFrozenIsTakenOverFromAndExitsAsItWakes() {
        ServerProcess owner = ownerOf(RESCUE);
        List<ServerProcess> others = nodesBut(owner);
        Radio alice = ready(by(others.get(0), ALICE), RESCUE);
        Radio bob = ready(by(others.get(1), BOB), RESCUE);
        priorityCall(Kind.PREARRANGED, RESCUE, Ask.emergency(), alice, bob);

        long frozen = System.nanoTime();
        signal(owner, "STOP");
        try {
            alice.ask(RESCUE, Ask.alert());
            List<Call> legs = talkAgain(RESCUE, alice, bob);
            report("From the freezing of the owner until all have heard a talker", frozen, System.nanoTime());
            signal(owner, "CONT");

            eventually(() -> assertThat(owner.exitStatus()).hasValue(75));
            assertHeard(legs.get(0), legs.get(1));
            assertThat(afterTakeOver(others.get(1)).rows("alerts", "user"))
                    .as("the alert that the frozen node never answered")
                    .containsExactly(ALICE.toString());
            eventually(() ->
                    assertThat(new Operator(others.get(0)).rows("alarms", "id")).contains("node-missing"));
        } finally {
            owner.kill();
        }
        restart(owner);
        eventually(() ->
                assertThat(new Operator(others.get(0)).rows("alarms", "id")).doesNotContain("node-missing"));
    }

    private static void signal(ServerProcess node, String name) {
        Programs.run(new ProcessBuilder("sh", "-c", "kill -" + name + " " + node.pid()));
    }

    @Test
    void anAlertThatOnlyTheDeadNodesJournalHasIsTakenOverWhenTheDatabaseReturns() {
        ServerProcess owner = ownerOf(RESCUE);
        List<ServerProcess> others = nodesBut(owner);
        Radio alice = ready(by(others.get(0), ALICE), RESCUE);
        Radio bob = ready(by(others.get(1), BOB), RESCUE);
        postgres.stop();
        priorityCall(Kind.PREARRANGED, RESCUE, Ask.emergency().withAlert(), alice, bob);
        assertThat(owner.metrics().sum("mcptt_journal_pending")).isPositive();

        owner.kill();
        postgres.startAgain();
        talkAgain(RESCUE, alice, bob);

        Operator operator = afterTakeOver(others.get(0));
        assertThat(operator.rows("alerts", "group", "user")).containsExactly(RESCUE + " " + ALICE);
        assertThat(operator.send("DELETE", "alerts/" + RESCUE + "/" + ALICE).statusCode())
                .isEqualTo(204);
        restart(owner);
        assertThat(new Operator(owner).rows("audit?group=" + RESCUE, "action"))
                .as("its journal is not made again")
                .startsWith("alert-cancelled", "alert-raised", "emergency-started");
        assertThat(new Operator(owner).list("alerts")).isEmpty();
    }

    @Test
    void aNodeThatDrainsHandsOnItsIdleGroupsAtOnceAndItsEmergencyAtTheDeadline() {
        ServerProcess owner = ownerOf(RESCUE);
        List<ServerProcess> others = nodesBut(owner);
        Radio alice = ready(by(others.get(0), ALICE), RESCUE);
        Radio bob = ready(by(owner, BOB), RESCUE);
        List<Call> legs = priorityCall(Kind.PREARRANGED, RESCUE, Ask.emergency(), alice, bob);

        owner.terminate();

        eventually(() -> assertThat(owner.metrics().sum("mcptt_cluster_groups")).isOne());
        assertThat(legs).extracting(Call::awaitEnd).containsOnly("BYE");
        long released = System.nanoTime();
        talkAgain(RESCUE, alice, bob);
        report("From the BYE of a draining owner until all have heard a talker", released, System.nanoTime());
        eventually(() -> assertThat(owner.exitStatus()).hasValue(143));
        restart(owner);
    }

    @Test
    void aGroupThatIsMadeAtOneNodeIsServedByAllAndEditedAtAnother() {
        Identity made = Names.id("made");
        String head = "{'type': 'prearranged', 'members': ['" + ALICE + "', '" + BOB + "'";
        assertThat(new Operator(nodes().get(0))
                        .put("groups/" + made, head + ", '" + CAROL + "']}")
                        .statusCode())
                .isEqualTo(201);
        List<Call> legs = groupCall(made, at(0, ALICE, made), at(1, BOB, made), at(2, CAROL, made));
        List<Operator> others =
                nodesBut(ownerOf(made)).stream().map(Operator::new).toList();

        assertThat(others.get(0).put("groups/" + made, head + "]}").statusCode())
                .isEqualTo(200);
        assertThat(legs.get(2).awaitEnd()).isEqualTo("BYE");
        assertHeard(legs.get(0), legs.get(1));

        assertThat(others.get(1).send("DELETE", "groups/" + made).statusCode()).isEqualTo(204);
        assertThat(legs).extracting(Call::awaitEnd).containsOnly("BYE");
        eventually(() -> assertThat(nodes())
                .allMatch(
                        node -> new Operator(node).send("GET", "groups/" + made).statusCode() == 404));
        awaitShares(0);
    }

    @Test
    void aSessionAndAChangeOfItsAccountHoldOnEveryNode() {
        Visitor visitor = Visitor.withAccount(nodes().get(0), "roaming", "operator");
        eventually(() -> assertThat(nodes()).allMatch(node -> visitor.at(node).status("GET", "changes") == 200));

        new Operator(nodes().get(1)).put("accounts/roaming", "{'role': 'viewer'}");
        eventually(() -> assertThat(nodes()).allMatch(node -> visitor.at(node).status("GET", "changes") == 403));

        assertThat(visitor.at(nodes().get(2)).status("DELETE", "session")).isEqualTo(204);
        eventually(() -> assertThat(nodes()).allMatch(node -> visitor.at(node).status("GET", "users") == 401));
    }

    @Test
    void aNodeThatOwnsNothingOfACallHasItsEventsItsBurstsAndItsTrace() throws IOException {
        ServerProcess owner = ownerOf(RESCUE);
        List<ServerProcess> others = nodesBut(owner);
        Radio alice = ready(by(others.get(0), ALICE), RESCUE);
        Radio bob = ready(by(owner, BOB), RESCUE);
        Operator operator = new Operator(others.get(1));

        try (EventReader events = new EventReader(others.get(1), "")) {
            List<Call> legs = priorityCall(Kind.PREARRANGED, RESCUE, Ask.emergency(), alice, bob);
            assertHeard(legs.get(0), legs.get(1));

            assertThat(events.await("emergency-started").get("group").asText()).isEqualTo(RESCUE.toString());
            String call = events.await("call-started").get("call").asText();
            assertThat(operator.get("calls/" + call).get("bursts").findValuesAsText("user"))
                    .containsExactly(ALICE.toString());
            eventually(() -> assertThat(
                            operator.get("traces/" + call).get("messages").findValuesAsText("label"))
                    .filteredOn(label -> label.startsWith("INVITE") || label.startsWith("Floor Granted"))
                    .hasSizeGreaterThanOrEqualTo(3));
        }
    }
}
