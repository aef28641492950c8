package org.mcptt.server.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.trace.Recording.request;
import static org.mcptt.server.trace.Recording.session;
import static org.mcptt.server.trace.Recording.started;
import static org.mcptt.server.trace.Recording.user;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.usage.Clue;

class RecorderTest {
    private static final int MEMORY = 1 << 20;

    private final Recording node = new Recording(MEMORY);

    @Test
    void aLongCallKeepsItsStartAndItsLatestAndSaysSo() {
        node.call("long", "normal");
        assertThat(node.recorder.trace("long").orElseThrow().truncated()).isFalse();
        IntStream.range(0, 1000).forEach(i -> node.floor("long", "floor " + i));

        List<String> texts = node.texts("long");
        assertThat(texts.get(0)).startsWith("INVITE");
        assertThat(texts).contains("floor 0").doesNotContain("floor 500").endsWith("floor 998", "floor 999");
        assertThat(node.recorder.trace("long").orElseThrow().truncated()).isTrue();
        assertThat(node.recorder.trace("long").orElseThrow().messages().stream()
                        .mapToInt(Kept::cost)
                        .sum())
                .isBetween(MEMORY / 17, MEMORY / 16);
    }

    @Test
    void floodsOfJunkLogOnsAndOneRadiosRefusalsTakeNothingFromOthers() {
        node.call("running", "normal");
        node.call("ended", "normal");
        node.end("ended");
        node.refuse(node.invite("quiet", "quiet"), true);

        for (int i = 0; i < 300; i++) {
            SipMessage junk = request("MESSAGE", "junk" + i, "quiet", McpttInfo.EMPTY);
            node.recorder.take(Recording.sip(junk, false), node.now);
            node.refuse(junk, false);
            node.recorder.take(
                    Recording.sip(request("REGISTER", "log-on" + i, "u" + i, McpttInfo.EMPTY), false), node.now);
            node.refuse(node.invite("noisy" + i, "noisy"), true);
        }

        assertThat(List.of("running", "ended")).allMatch(node::has);
        assertThat(node.refusalsOf("quiet"))
                .singleElement()
                .extracting(Refusals.Item::trace)
                .isNotNull();
        assertThat(node.refusalsOf("noisy")).hasSize(Refusals.MAX_PER_USER).allMatch(item -> item.trace() != null);
        assertThat(node.recorder.refusals(null, event -> event.user() == null, 1000))
                .hasSize(Refusals.MAX_OF_STRANGERS);
        assertThat(node.shelf.bytes()).isLessThan(MEMORY / 4);
    }

    @Test
    void endedCallsGoFirstThenRunningOnesAndEmergenciesLast() {
        node.call("emergency", "emergency");
        node.respond(node.call("upgraded", "normal"), 200, McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, true));
        node.call("past-emergency", "emergency");
        node.end("past-emergency");
        node.call("running", "normal");
        node.call("ended", "normal");
        node.end("ended");

        List<String> gone = new ArrayList<>();
        for (int i = 0; i < 600; i++) {
            node.call("more" + i, i < 300 ? "normal" : "emergency");
            Stream.of("emergency", "upgraded", "past-emergency", "running", "ended")
                    .filter(id -> !gone.contains(id) && !node.has(id))
                    .forEach(gone::add);
            assertThat(node.shelf.bytes()).isLessThanOrEqualTo(MEMORY);
        }
        assertThat(gone).containsExactly("ended", "running", "past-emergency", "emergency", "upgraded");
    }

    @Test
    void neitherPastEmergenciesNorCallsOfAFailedNodeFillTheMemoryForEver() {
        for (int i = 0; i < 600; i++) {
            node.call("old" + i, "emergency");
            if (i % 2 == 0) {
                node.end("old" + i);
            }
        }
        node.now = node.now.plus(Shelf.STALE).plusSeconds(1);
        for (int i = 0; i < 20; i++) {
            node.call("tonight" + i, "normal");
            node.end("tonight" + i);
        }
        assertThat(node.has("tonight0")).isTrue();
    }

    @Test
    void aRequestThatSucceedsWithNoCallLeavesNothing() {
        SipMessage logOn = request("REGISTER", "log-on", "alice", McpttInfo.EMPTY);
        node.recorder.take(Recording.sip(logOn, false), node.now);
        assertThat(node.shelf.bytes()).isPositive();
        node.respond(logOn, 200, McpttInfo.EMPTY);
        assertThat(node.shelf.bytes()).isZero();
    }

    @Test
    void twoCallsThatOneUserAsksForAtOnceAreToldApartByTheirAnswers() {
        node.invite("first", "dispatcher");
        node.invite("second", "dispatcher");
        node.recorder.take(started("a", "dispatcher", "normal"), true, node.now);
        node.recorder.take(started("b", "dispatcher", "normal"), true, node.now);
        node.recorder.take(new Clue.Accepted("second", session("b")), node.now);
        node.recorder.take(new Clue.Accepted("first", session("a")), node.now);

        assertThat(node.texts("a")).singleElement().asString().contains("Call-ID: first");
        assertThat(node.texts("b")).singleElement().asString().contains("Call-ID: second");
    }

    @Test
    void aRefusedRequestJoinsTheCallOfAnotherNodeThatIsHeardOfLateButNoLaterCall() {
        node.refuse(node.invite("early", "alice"), true);
        node.recorder.take(started("there", "alice", "normal"), false, node.now);
        node.refuse(node.invite("unrelated", "bob"), true);
        node.recorder.take(started("later", "bob", "normal"), false, node.now.plusSeconds(5));

        assertThat(node.refusalsOf("alice"))
                .singleElement()
                .extracting(Refusals.Item::trace)
                .isEqualTo("there");
        assertThat(node.texts("there")).hasSize(2);
        assertThat(node.texts("later")).isEmpty();
    }

    @Test
    void aByeThatCrossesTheEndOfItsCallIsNotListed() {
        for (String method : List.of("BYE", "CANCEL", "UPDATE")) {
            SipMessage late = request(method, "late", "alice", McpttInfo.EMPTY);
            node.recorder.take(Recording.refused(late, true, Refusal.of(481)), node.now);
        }
        assertThat(node.refusalsOf("alice")).extracting(Refusals.Item::request).containsExactly("Change of a call");
    }

    @Test
    void copiesOfARequestAreOneRefusal() {
        SipMessage invite = node.invite("again", "alice");
        node.refuse(invite, true);
        node.refuse(invite, true);
        assertThat(node.refusalsOf("alice")).hasSize(1);
    }

    @Test
    void denialsOfTheFloorDoNotPushOutARefusedCallAndAllAreBounded() {
        node.refuse(node.invite("refused", "alice"), true);
        IntStream.range(0, 100).forEach(i -> deny("alice"));
        assertThat(node.refusalsOf("alice"))
                .hasSize(Refusals.MAX_PER_USER + 1)
                .last()
                .extracting(Refusals.Item::request)
                .isEqualTo("Private call");

        IntStream.range(0, Refusals.MAX_ALL).forEach(i -> deny("u" + i));
        assertThat(node.recorder.refusals(null, event -> true, Integer.MAX_VALUE))
                .hasSize(Refusals.MAX_ALL);
        assertThat(node.refusalsOf("alice")).isEmpty();
    }

    private void deny(String name) {
        node.recorder.take(Event.of("floor-denied").call("c").user(user(name)).with("code", 1), true, node.now);
    }

    @Property(seed = "1")
    void theOutlineOfAMessageIsThatOfItsHeadersHoweverTheyAreWritten(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> lines = new ArrayList<>(List.of(
                List.of("Call-ID: a@b", "i:a@b", "CALL-ID\t:\r\n a@b ", "I : a@b")
                        .get(random.nextInt(4)),
                List.of("CSeq: 7 BYE", "cseq:007\r\n\tBYE").get(random.nextInt(2)),
                "Contact: <sip:c>",
                "Subject: x\r\n Call-ID: no"));
        Collections.shuffle(lines, random);
        String text = "BYE sip:a SIP/2.0\r\n" + String.join("\r\n", lines) + "\r\n\r\nCall-ID: body";
        byte[] bytes = (random.nextBoolean() ? text : text.replace("\r", "")).getBytes(StandardCharsets.UTF_8);

        assertThat(Outline.of(bytes))
                .isEqualTo(Outline.of(SipMessage.parse(bytes).headers()))
                .isEqualTo(new Outline(0, false, "a@b", "7", "BYE"));
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        assertThat(Outline.of(Arrays.copyOf(bytes, random.nextInt(bytes.length)))
                        .callId())
                .isNotEqualTo("body");
    }

    @Test
    void busyCallsAreShortenedAndNoneLosesItsTrace() {
        Recording busy = new Recording(4 << 20);
        List<String> calls = IntStream.range(0, 20).mapToObj(n -> "busy-" + n).toList();
        busy.call("failed", "normal");
        busy.end("failed");
        calls.forEach(call -> busy.call(call, "normal"));

        IntStream.range(0, 1000).forEach(round -> calls.forEach(call -> busy.floor(call, "round " + round)));

        assertThat(calls)
                .allSatisfy(
                        call -> assertThat(busy.texts(call)).contains("round 0").endsWith("round 999"));
        assertThat(busy.has("failed")).isTrue();
        assertThat(busy.shelf.bytes()).isLessThanOrEqualTo(3 << 20);

        calls.stream().skip(1).forEach(busy::end);
        busy.recorder.take(Event.of("emergency-started").call("busy-0"), true, busy.now);
        IntStream.range(0, 250).forEach(round -> busy.floor("busy-0", "urgent " + round));
        assertThat(busy.texts("busy-0")).as("once it is an emergency").contains("urgent 0", "urgent 249");
    }

    @Test
    void aStrangerWithACallsCallIdIsNotTakenForItsCaller() {
        Recording known = new Recording(4 << 20);
        SipMessage invite = known.call("seen", "normal");

        known.refuse(
                SipMessage.of(
                        "INFO " + Recording.SERVICE + " SIP/2.0",
                        invite.headers().only("Call-ID", "To").with("CSeq", "2 INFO"),
                        Bodies.NONE),
                false);

        assertThat(known.refusalsOf("caller-of-seen")).isEmpty();
    }
}
