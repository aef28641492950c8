package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.UNKNOWN;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.lab.trace.Packet;
import org.mcptt.lab.trace.Pcap;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.rtp.RtpPacket;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.testing.Programs;

/** What the API and the log show of a call's floor and voice. */
class CallDetailIT extends PreEstablishedTest {
    private final Instant began = Instant.now().truncatedTo(ChronoUnit.MILLIS);

    private String runningCall() {
        List<String> ids = operator().rows("calls?state=running", "id");
        assertThat(ids).hasSize(1);
        return ids.get(0);
    }

    private String log() {
        return testServer().processes().stream().map(ServerProcess::output).collect(Collectors.joining());
    }

    private JsonNode call(String id) {
        HttpResponse<String> response = operator().send("GET", "calls/" + id);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return Operator.json(response.body());
    }

    /** Each item as these of its values, with the user by name. */
    private static List<String> rows(JsonNode list, String... pointers) {
        List<String> rows = new ArrayList<>();
        list.forEach(item -> rows.add(Identity.of(item.get("user").asText()).user()
                + Stream.of(pointers)
                        .map(pointer -> " " + item.at(pointer).asText("null"))
                        .collect(Collectors.joining())));
        return rows;
    }

    @Test
    void aGroupCallShowsItsQueueItsBurstsAndItsFiguresAndKeepsThemWhenItIsEnded() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE), ready(CAROL, FIRE));
        String id = runningCall();
        assertHeard(legs.get(0), legs.get(1), legs.get(2));
        legs.get(1).floor().press(3);
        legs.get(1).floor().await(QUEUE_POSITION_INFO);
        assertThat(rows(call(id).get("queue"), "/priority")).containsExactly("bob 3");

        legs.get(0).floor().release();
        legs.get(1).floor().await(GRANTED);
        assertThat(rows(call(id).get("bursts"), "/end")).containsExactly("alice released", "bob null");
        assertThat(operator().send("DELETE", "calls/" + id).statusCode()).isEqualTo(204);

        JsonNode ended = call(id);
        assertThat(ended.get("state").asText()).isEqualTo("ended");
        assertThat(rows(ended.get("bursts"), "/end")).containsExactly("alice released", "bob call-ended");
        assertThat(rows(ended.get("legs"), "/media/received", "/media/lost", "/media/sent"))
                .containsExactlyInAnyOrder("alice 10 0 0", "bob 0 0 10", "carol 0 0 10");
        eventually(() -> assertThat(log())
                .containsOnlyOnce("event=floor-queued call=" + id + " user=" + BOB + " group=" + FIRE
                        + " priority=3 position=1"));
    }

    @Test
    void theLossOfAPreEstablishedLegIsWhatTsharkFindsInTheSamePackets(@TempDir Path folder) throws IOException {
        Radio alice = automatic(ALICE);
        Call listener = ready(RadioOptions.of(BOB), STATION).join(STATION);
        Call talker = alice.preEstablish(Key.UP)
                .dial(alice.requests().groupCall(SessionType.CHAT, STATION), Key.UP)
                .requireConnected();
        double grants = metrics().sum("mcptt_floor_grant_seconds_count");
        talker.floor().take();
        assertHeard(talker, listener);
        Packet last = voiceToServer().get(9);
        RtpPacket model = RtpPacket.read(last.bytes());
        for (int ahead : new int[] {1, 4, 3, 9, 10}) {
            talker.voice()
                    .sendBytes(RtpPacket.of(
                                    false,
                                    model.payloadType(),
                                    model.sequence() + ahead,
                                    model.timestamp() + 320L * ahead,
                                    model.ssrc(),
                                    model.payload())
                            .toBytes());
        }
        eventually(() -> assertThat(listener.voice().heard()).hasSize(15));

        assertThat(rows(call(runningCall()).get("legs"), "/media/received", "/media/lost", "/media/loss-percent"))
                .contains("alice 15 5 25.0");
        assertThat(metrics().sum("mcptt_floor_grant_seconds_count")).isEqualTo(grants + 1);
        Path capture = folder.resolve("voice.pcap");
        Pcap.write(voiceToServer(), capture);
        assertThat(Programs.run(new ProcessBuilder(
                        Programs.require("tshark").toString(),
                        "-n",
                        "-q",
                        "-r",
                        capture.toString(),
                        "-d",
                        "udp.port==" + last.destination().getPort() + ",rtp",
                        "-z",
                        "rtp,streams")))
                .containsPattern(" 15 +5 \\(25.0%\\)");
    }

    private List<Packet> voiceToServer() {
        return lab.trace().packets().stream()
                .filter(packet -> packet.kind() == Packet.Kind.RTP
                        && !packet.fromServer()
                        && RtpPacket.read(packet.bytes()).hasPayload())
                .toList();
    }

    @Test
    void anAnonymousCallWithNoFloorControlHasBurstsAndFiguresUnderTheRealNames() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(NURSE);
        Call caller = chief.dial(chief.privately().call(NURSE).with("Privacy", "id"), Key.UP, Streams.FULL_DUPLEX)
                .requireAnswered();

        assertFullDuplex(caller, nurse.awaitCall());

        JsonNode call = call(runningCall());
        assertThat(rows(call.get("bursts"))).containsOnly("chief", "nurse");
        assertThat(rows(call.get("legs"), "/media/received", "/media/sent"))
                .containsExactly("chief 10 10", "nurse 10 10");
    }

    @Test
    void callsAreFoundByUserGroupAndTimeAndARadiosReasonPhraseIsNoFormulaInTheExport() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(RadioOptions.of(NURSE).manualAnswer());
        OutgoingCall refused = chief.dial(chief.privately().call(NURSE), Key.UP);
        nurse.awaitCall().refuse(486, "=1+1", SipHeaders.EMPTY);
        refused.response();
        Call talker = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE)).get(0);
        talker.floor().release();
        talker.floor().await(IDLE);
        String since = "from=" + began;

        eventually(() -> assertThat(operator().rows("calls?limit=1&" + since, "type", "state"))
                .containsExactly("prearranged running", "private ended"));
        assertThat(operator().rows("calls?user=" + NURSE + "&" + since, "type")).containsExactly("private");
        assertThat(operator().rows("calls?group=" + FIRE + "&" + since, "type")).containsExactly("prearranged");
        assertThat(operator().rows("calls?priority=normal", "type")).containsExactly("prearranged");
        assertThat(operator().list("calls?priority=emergency")).isEmpty();
        assertThat(operator().list("calls?to=" + began + "&" + since)).isEmpty();
        assertThat(operator().list("calls?user=" + UNKNOWN)).isEmpty();

        HttpResponse<String> export = operator().send("GET", "call-records.csv?" + since);
        assertThat(export.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/csv");
        assertThat(export.body().lines())
                .hasSize(3)
                .last()
                .asString()
                .contains(NURSE.toString())
                .endsWith(",486,'=1+1");
    }

    @Test
    void aRequestThatCannotBeMetSaysWhy() {
        assertThat(Stream.of("calls/none", "calls?from=yesterday", "calls?priority=high", "call-records.csv?user=alice")
                        .map(route -> operator().send("GET", route))
                        .map(response -> response.statusCode() + " "
                                + Operator.json(response.body()).get("detail").asText()))
                .satisfiesExactly(
                        answer -> assertThat(answer).startsWith("404 No call has this ID"),
                        answer -> assertThat(answer).startsWith("400 from must be a time"),
                        answer -> assertThat(answer).startsWith("400 priority must be"),
                        answer -> assertThat(answer).startsWith("400 not a sip: or tel: URI"));
    }
}
