package org.mcptt.media.detail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE;
import static org.mcptt.protocol.floor.FloorMessageType.REQUEST;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.SimulatedMailboxes;
import org.mcptt.media.CallMedia;
import org.mcptt.media.FloorOptions;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.media.floor.FloorEvents;
import org.mcptt.media.floor.FloorParticipant;
import org.mcptt.media.floor.FloorServer;
import org.mcptt.media.floor.FloorTerms;
import org.mcptt.media.floor.GeneralState;
import org.mcptt.media.floor.ImplicitRequest;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;

/** A floor on a fake clock, with what its journal publishes and keeps. */
class CallJournalTest implements FloorEvents {
    private static final FloorTerms QUEUES = new FloorTerms(true, true, 255);
    private static final FloorTerms LISTENS = new FloorTerms(false, true, 0);
    private static final long SECOND_NS = 1_000_000_000;

    private final SimulatedMailboxes clock = new SimulatedMailboxes();
    private final Instant start = clock.now();
    private final List<Event> events = new ArrayList<>();
    private final CallJournal journal = new CallJournal("call", 8000, clock, clock::now, events::add);
    private FloorServer floor = floorOf(false, 1);
    private int joined;

    @Override
    public void entered(GeneralState state, List<Identity> talkers) {}

    @Override
    public void inactive() {}

    private FloorServer floorOf(boolean dual, int talkers) {
        return new FloorServer(
                FloorOptions.DEFAULT,
                new CallMedia.Options("call", false, true, false, Optional.empty(), dual, talkers),
                clock,
                this);
    }

    private static Identity id(String name) {
        return Identity.of("sip:" + name + "@example.org");
    }

    private final class Radio {
        final List<FloorMessage> told = new ArrayList<>();
        final LegJournal leg;
        final FloorParticipant participant;

        Radio(String name) {
            this(name, QUEUES);
        }

        Radio(String name, FloorTerms terms) {
            leg = journal.join(id(name), clock.now());
            participant = floor.join(
                    new Arrival(id(name), terms, ++joined, false, true, ImplicitRequest.NONE), told::add, leg);
        }

        void press(int priority) {
            participant.receive(FloorMessage.of(REQUEST).with(FloorField.PRIORITY, priority));
        }

        void release() {
            participant.receive(FloorMessage.of(RELEASE));
        }

        void talk(int seconds) {
            for (int i = 0; i < seconds; i++) {
                participant.media();
                pass(1);
            }
        }

        void leave() {
            participant.leave();
            leg.leave(BurstEnd.LEFT, 0);
        }
    }

    private void pass(int seconds) {
        clock.advance(Duration.ofSeconds(seconds));
    }

    /** The events since it was last asked. */
    private List<String> published() {
        List<String> lines = events.stream()
                .map(event -> event.toString().replaceAll("event=floor-|call=call |user=sip:|@example.org", ""))
                .toList();
        events.clear();
        return lines;
    }

    private List<String> bursts(long nowNs) {
        return journal.detail(List.of(), nowNs).bursts().stream()
                .map(burst -> burst.user().user() + " "
                        + Duration.between(start, burst.started()).toSeconds() + "-"
                        + (burst.ended() == null
                                ? ""
                                : Duration.between(start, burst.ended()).toSeconds() + " "
                                        + burst.end().keyword()))
                .toList();
    }

    @Test
    void eachDecisionIsOneEventHoweverOftenItsMessagesAreRepeated() {
        Radio alice = new Radio("alice");
        Radio bob = new Radio("bob");
        alice.press(1);
        alice.press(1);
        bob.press(2);
        bob.press(2);
        alice.talk(2);
        alice.release();
        alice.release();
        pass(5);

        assertThat(bob.told)
                .filteredOn(message -> message.type() == FloorMessageType.GRANTED)
                .hasSize(3);
        assertThat(published())
                .containsExactly(
                        "granted alice priority=1",
                        "queued bob priority=2 position=1",
                        "released alice cause=released duration-ms=2000",
                        "granted bob priority=2",
                        "released bob cause=silence duration-ms=4000");
        assertThat(bursts(0)).containsExactly("alice 0-2 released", "bob 2-6 silence");
    }

    @Test
    void anEventNamesTheCallTheUserAndTheGroup() {
        journal.belongsTo(id("fire"));
        new Radio("alice").press(0);

        assertThat(events)
                .singleElement()
                .hasToString(
                        "event=floor-denied call=call user=sip:alice@example.org group=sip:fire@example.org code=3 cause=only-one-participant");
    }

    @Test
    void aRevokedBurstEndsForTheReasonOfItsRevoking() {
        Radio alice = new Radio("alice");
        Radio chief = new Radio("chief");
        alice.press(1);
        chief.press(255);
        alice.talk(2);
        alice.release();
        chief.talk(33);

        assertThat(published())
                .containsExactly(
                        "granted alice priority=1",
                        "queued chief priority=255 position=1",
                        "revoked alice code=4 cause=pre-empted",
                        "released alice cause=pre-empted duration-ms=2000",
                        "granted chief priority=255",
                        "revoked chief code=2 cause=too-long",
                        "released chief cause=too-long duration-ms=33000");
    }

    @Test
    void anEmergencyThatCutsTheGraceShortRevokesNoSecondTime() {
        Radio alice = new Radio("alice");
        Radio bob = new Radio("bob");
        alice.press(1);
        alice.talk(31);
        floor.setPriority(CallPriority.EMERGENCY, Set.of(id("bob")));
        bob.press(0);

        assertThat(published())
                .containsExactly(
                        "granted alice priority=1",
                        "revoked alice code=2 cause=too-long",
                        "released alice cause=too-long duration-ms=31000",
                        "granted bob priority=255");
    }

    @Test
    void aRevokedTalkersOwnEmergencyBeginsANewBurst() {
        Radio alice = new Radio("alice");
        new Radio("bob");
        alice.press(1);
        alice.talk(31);
        floor.setPriority(CallPriority.EMERGENCY, Set.of(id("alice")));
        alice.participant.upgrade(1);

        assertThat(bursts(0)).containsExactly("alice 0-31 too-long", "alice 31-");
    }

    @ParameterizedTest
    @CsvSource({"true,1", "false,2"})
    void burstsOverlapWhereSeveralMayTalk(boolean dual, int talkers) {
        floor = floorOf(dual, talkers);
        Radio alice = new Radio("alice");
        Radio chief = new Radio("chief");
        alice.press(1);
        pass(1);
        chief.press(255);
        assertThat(bursts(0)).containsExactly("alice 0-", "chief 1-");

        pass(1);
        alice.leave();
        pass(1);
        floor.close();
        assertThat(bursts(0)).containsExactly("alice 0-2 left", "chief 1-3 call-ended");
    }

    @Test
    void voiceWithoutTheFloorIsRevokedOnceAndARepeatedRequestDeniedOnce() {
        Radio alice = new Radio("alice");
        Radio observer = new Radio("observer", LISTENS);
        alice.talk(3);
        observer.press(0);
        pass(1);
        observer.press(0);
        assertThat(published())
                .containsExactly(
                        "revoked alice code=3 cause=no-permission", "denied observer code=5 cause=receive-only");

        pass(1);
        observer.press(0);
        assertThat(published()).containsExactly("denied observer code=5 cause=receive-only");
    }

    @Test
    void aFloodIsCutShortButEndsOnHowThingsStandAndSilencesNobodyElse() {
        Radio alice = new Radio("alice");
        Radio bob = new Radio("bob");
        for (int i = 0; i < 1000; i++) {
            alice.press(0);
            alice.release();
        }
        assertThat(published()).hasSize(EventBudget.MAX_EVENTS);
        bob.press(0);
        bob.release();
        assertThat(published()).hasSize(2);

        clock.advance(EventBudget.PERIOD);
        alice.press(0);
        assertThat(published())
                .containsExactly(
                        "released alice cause=released duration-ms=0 skipped=1969", "granted alice priority=0");
        assertThat(bursts(0)).hasSize(CallJournal.MAX_BURSTS).endsWith("bob 0-0 released", "alice 10-");
    }

    @Test
    void aFlooderThatLeavesLeavesNoTimer() {
        Radio alice = new Radio("alice");
        new Radio("bob");
        for (int i = 0; i < EventBudget.MAX_EVENTS; i++) {
            alice.press(0);
            alice.release();
        }
        floor.close();
        alice.leave();

        assertThat(published()).last().asString().endsWith("skipped=29");
        assertThat(clock.timers()).isZero();
    }

    @Test
    void aBurstThatLastsIsNeverPushedOutOfTheTimeline() {
        floor = floorOf(false, 2);
        new Radio("bob");
        new Radio("alice").press(0);
        Radio carol = new Radio("carol");
        for (int i = 0; i < CallJournal.MAX_BURSTS; i++) {
            carol.press(0);
            carol.release();
        }

        assertThat(bursts(0)).hasSize(CallJournal.MAX_BURSTS).startsWith("alice 0-");
    }

    @Test
    void withNoFloorControlABurstIsVoiceWithNoLongPause() {
        LegJournal alice = journal.join(id("alice"), start);
        for (long time = 0; time <= 2 * SECOND_NS; time += SECOND_NS / 2) {
            alice.talkedFreely(time);
        }
        assertThat(bursts(2 * SECOND_NS)).containsExactly("alice 0-");
        pass(5);
        assertThat(bursts(5 * SECOND_NS)).containsExactly("alice 0-2 silence");

        alice.talkedFreely(5 * SECOND_NS);
        alice.leave(BurstEnd.CALL_ENDED, 5 * SECOND_NS);
        assertThat(bursts(5 * SECOND_NS)).containsExactly("alice 0-2 silence", "alice 5-5 call-ended");
        assertThat(events).isEmpty();
    }

    @Test
    void onlyTheLatestLegsThatHaveLeftAreKept() {
        journal.join(id("stays"), start);
        for (int i = 0; i <= CallJournal.MAX_LEFT; i++) {
            journal.join(id("u" + i), start).leave(BurstEnd.LEFT, 0);
        }

        assertThat(journal.detail(List.of(), 0).legs())
                .extracting(leg -> leg.user().user())
                .hasSize(CallJournal.MAX_LEFT + 1)
                .startsWith("stays", "u1");
    }

    @Test
    void aTalkerMadeReceiveOnlyIsCutOffAtOnceAndOneWhoWaitsLeavesTheQueue() {
        Radio alice = new Radio("alice");
        Radio bob = new Radio("bob");
        Radio carol = new Radio("carol");
        List.of(alice, bob, carol).forEach(radio -> radio.press(0));
        published();

        bob.participant.changeRights(LISTENS, false);
        alice.participant.changeRights(LISTENS, false);

        assertThat(published())
                .containsExactly(
                        "denied bob code=5 cause=receive-only",
                        "revoked alice code=3 cause=no-permission",
                        "released alice cause=no-permission duration-ms=0",
                        "granted carol priority=0");
        assertThat(alice.told).extracting(FloorMessage::type).endsWith(FloorMessageType.REVOKE, FloorMessageType.TAKEN);
        assertThat(alice.participant.media()).isFalse();
    }

    @Test
    void aLoweredPriorityMovesAQueuedRequestBackAndAReleaseTakesItOut() {
        new Radio("dave");
        new Radio("alice").press(0);
        Radio bob = new Radio("bob");
        Radio carol = new Radio("carol");
        bob.press(9);
        carol.press(5);

        bob.participant.changeRights(new FloorTerms(true, true, 1), false);
        assertThat(floor.waiting()).containsExactly(Map.entry(carol.participant, 5), Map.entry(bob.participant, 1));

        carol.release();
        assertThat(published()).last().isEqualTo("released carol cause=left-queue");
    }
}
