package org.mcptt.media.preestablished;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.preestablished.CallControl.State.CALL_RELEASING;
import static org.mcptt.media.preestablished.CallControl.State.IN_USE;
import static org.mcptt.media.preestablished.CallControl.State.NOT_IN_USE;
import static org.mcptt.media.preestablished.CallControl.State.START_STOP;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.runtime.SimulatedMailboxes;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;

/** TS 24.380 9.3.2, with T55 of 2 s, C55 of 3, T56 of 1 s and C56 of 2. */
class CallControlTest implements CallControl.Listener {
    private static final McpcField.SessionIdentity CALL = new McpcField.SessionIdentity(1, "sip:s@h");
    private static final McpcMessage CONNECT = McpcMessage.connect(CALL);
    private static final McpcMessage DISCONNECT = McpcMessage.disconnect(CALL);

    private final SimulatedMailboxes clock = new SimulatedMailboxes();
    private final List<Object> events = new ArrayList<>();
    private final CallControl control = new CallControl(
            "session",
            new CallControlOptions(Duration.ofSeconds(2), 3, Duration.ofSeconds(1), 2),
            clock,
            events::add,
            (from, to) -> events.add(to));

    @BeforeEach
    void start() {
        control.start();
        expect(NOT_IN_USE);
    }

    @AfterEach
    void noTimerIsLeft() {
        assertThat(clock.timers()).isZero();
    }

    @Override
    public void accepted() {
        events.add("accepted");
    }

    @Override
    public void refused(int reasonCode) {
        events.add("refused " + reasonCode);
    }

    @Override
    public void unacknowledged() {
        events.add("unacknowledged");
    }

    private void expect(Object... expected) {
        assertThat(events).containsExactly(expected);
        events.clear();
    }

    private void after(long millis, Object... expected) {
        clock.advance(Duration.ofMillis(millis - 1));
        expect();
        clock.advance(Duration.ofMillis(1));
        expect(expected);
    }

    @Test
    void aCallIsConnectedAndDisconnectedAndACopyOfAnAcknowledgeIsDiscarded() {
        control.connect(CONNECT, this);
        control.receive(McpcMessage.acknowledge(0));
        control.receive(McpcMessage.acknowledge(1));
        expect(IN_USE, CONNECT, "accepted");

        control.disconnect(DISCONNECT);
        control.receive(McpcMessage.acknowledge(0));
        control.receive(McpcMessage.acknowledge(0));
        expect(CALL_RELEASING, DISCONNECT, NOT_IN_USE);
    }

    @Test
    void connectIsSentC55Times() {
        control.connect(CONNECT, this);
        control.receive(CONNECT);
        expect(IN_USE, CONNECT);
        after(2000, CONNECT);
        after(2000, CONNECT);
        after(2000, NOT_IN_USE, "unacknowledged");
    }

    @Test
    void disconnectStopsT55AndIsSentC56Times() {
        control.connect(CONNECT, this);
        control.disconnect(DISCONNECT);
        expect(IN_USE, CONNECT, CALL_RELEASING, DISCONNECT);
        after(1000, DISCONNECT);
        after(1000, NOT_IN_USE);
    }

    @ParameterizedTest
    @CsvSource({"1,0", "2,", "3,1", "4,2", "5,3", "99,"})
    void aRefusalGetsDisconnectWithItsCause(int code, Integer cause) {
        control.connect(CONNECT, this);
        control.receive(McpcMessage.acknowledge(code));
        expect(
                IN_USE,
                CONNECT,
                CALL_RELEASING,
                DISCONNECT.withAny(McpcField.REASON_CAUSE, Optional.ofNullable(cause)),
                "refused " + code);
        control.receive(McpcMessage.acknowledge(0));
        expect(NOT_IN_USE);
    }

    @Test
    void aClientThatLeavesGetsNoDisconnect() {
        control.engage();
        control.connect(CONNECT, this);
        control.vacate();
        expect(IN_USE, CONNECT, NOT_IN_USE);
    }

    @Test
    void aNewCallEndsTheRepeatsOfDisconnect() {
        control.engage();
        control.disconnect(DISCONNECT);
        control.engage();
        control.receive(McpcMessage.acknowledge(0));
        expect(IN_USE, CALL_RELEASING, DISCONNECT, IN_USE);
    }

    @Test
    void theAcknowledgesOfACallThatHasGivenWayAreNotTakenForTheNextCalls() {
        control.connect(CONNECT, this);
        control.disconnect(DISCONNECT);
        control.connect(CONNECT, this);
        expect(IN_USE, CONNECT, CALL_RELEASING, DISCONNECT, IN_USE, CONNECT);

        control.receive(McpcMessage.acknowledge(1));
        control.receive(McpcMessage.acknowledge(0));
        expect();
        control.receive(McpcMessage.acknowledge(0));
        expect("accepted");
    }

    @Test
    void ifThoseAreLostTheRepeatOfConnectIsAcknowledged() {
        control.connect(CONNECT, this);
        control.disconnect(DISCONNECT);
        control.connect(CONNECT, this);
        control.receive(McpcMessage.acknowledge(0));
        expect(IN_USE, CONNECT, CALL_RELEASING, DISCONNECT, IN_USE, CONNECT);

        after(2000, CONNECT);
        control.receive(McpcMessage.acknowledge(0));
        expect("accepted");
    }

    @Test
    void nothingFollowsTheReleaseOfTheSession() {
        control.connect(CONNECT, this);
        control.stop();
        control.disconnect(DISCONNECT);
        control.connect(CONNECT, this);
        control.vacate();
        expect(IN_USE, CONNECT, START_STOP);
    }
}
