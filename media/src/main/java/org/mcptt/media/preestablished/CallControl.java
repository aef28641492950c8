package org.mcptt.media.preestablished;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.floor.McpcReason;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The participating function's call control over one pre-established session (TS 24.380 9.3.2). It lives in one mailbox. */
public final class CallControl {
    private static final Logger LOG = LoggerFactory.getLogger(CallControl.class);

    /** The states of figure 9.3.2.1-1. */
    public enum State {
        /** There is no session. */
        START_STOP,
        /** It has no call. */
        NOT_IN_USE,
        /** It has a call, or one is being set up. */
        IN_USE,
        /** Disconnect has no Acknowledge yet. */
        CALL_RELEASING
    }

    /** Hears once how a Connect has fared, unless the call ends first. */
    public interface Listener {
        void accepted();

        /** Disconnect has been sent. The code is one of {@link McpcReason}. */
        void refused(int reasonCode);

        /** C55 has run out, and the session is not in use. */
        void unacknowledged();
    }

    private final Object name;
    private final CallControlOptions options;
    private final Mailbox clock;
    private final Consumer<McpcMessage> out;
    private final BiConsumer<State, State> observer;
    private State state = State.START_STOP;

    /** T55 or T56, which never run together. */
    private Timeout timer = Timeout.NONE;

    /** What an Acknowledge does, given its Reason Code. */
    private @Nullable IntConsumer onAcknowledge;

    /** When that Acknowledge is given up for lost. */
    private Instant due = Instant.MIN;

    /** The same for each message that a later one has overtaken. An Acknowledge names none, so the next are theirs. */
    private final Deque<Instant> owed = new ArrayDeque<>();

    /**
     * Makes one in Start-stop.
     *
     * @param name for the log
     * @param observer hears the old and the new state of each transition
     */
    public CallControl(
            Object name,
            CallControlOptions options,
            Mailbox clock,
            Consumer<McpcMessage> out,
            BiConsumer<State, State> observer) {
        this.name = name;
        this.options = options;
        this.clock = clock;
        this.out = out;
        this.observer = observer;
    }

    public State state() {
        return state;
    }

    /** 9.3.2.2.2. */
    public void start() {
        enter(State.NOT_IN_USE, "the session is set up");
    }

    /** A REFER or a re-INVITE begins a call (9.3.2.3.2). A client that sends one has finished with the last call. */
    public void engage() {
        move(State.IN_USE, "a call begins");
    }

    /** 9.3.2.3.3, 9.3.2.4.10; and what follows in 9.3.2.4.7 to 9.3.2.4.9. */
    public void connect(McpcMessage connect, Listener listener) {
        if (!move(State.IN_USE, "Connect")) {
            return;
        }
        onAcknowledge = code -> {
            if (code == McpcReason.ACCEPTED) {
                listener.accepted();
            } else {
                disconnect(McpcMessage.disconnect(
                                connect.get(McpcField.SESSION_IDENTITY).orElseThrow())
                        .withAny(McpcField.REASON_CAUSE, McpcReason.causeFor(code)));
                listener.refused(code);
            }
        };
        repeat(connect, options.t55(), options.c55(), () -> {
            enter(State.NOT_IN_USE, "Connect has no Acknowledge");
            listener.unacknowledged();
        });
    }

    /** 9.3.2.4.5, 9.3.2.4.11; and what follows in 9.3.2.5. */
    public void disconnect(McpcMessage disconnect) {
        if (move(State.CALL_RELEASING, "Disconnect")) {
            onAcknowledge = code -> enter(State.NOT_IN_USE, "Acknowledge");
            repeat(
                    disconnect,
                    options.t56(),
                    options.c56(),
                    () -> enter(State.NOT_IN_USE, "Disconnect has no Acknowledge"));
        }
    }

    /** The client has left its call, or has never been in it (9.3.2.4.4). */
    public void vacate() {
        move(State.NOT_IN_USE, "the client has no call");
    }

    /** A message from the client. One that has no procedure in this state is discarded (9.3.2.1). */
    public void receive(McpcMessage message) {
        if (message.type() == McpcMessage.Type.ACKNOWLEDGE) {
            message.get(McpcField.REASON_CODE).ifPresent(this::acknowledged);
        }
    }

    private void acknowledged(int reasonCode) {
        forgetLost();
        IntConsumer waiting = onAcknowledge;
        if (owed.poll() == null && waiting != null) {
            stopWaiting();
            waiting.accept(reasonCode);
        }
    }

    private void forgetLost() {
        owed.removeIf(until -> !until.isAfter(clock.now()));
    }

    /** 9.3.2.3.4, 9.3.2.4.6. */
    public void stop() {
        move(State.START_STOP, "the session is released");
    }

    private void repeat(McpcMessage message, Duration interval, int transmissions, Runnable exhausted) {
        out.accept(message);
        due = clock.now().plus(interval);
        timer = clock.schedule(
                interval,
                transmissions > 1 ? () -> repeat(message, interval, transmissions - 1, exhausted) : exhausted);
    }

    private boolean move(State next, String reason) {
        boolean running = state != State.START_STOP;
        if (running) {
            enter(next, reason);
        }
        return running;
    }

    /** Every transition comes through here. */
    private void enter(State next, String reason) {
        if (onAcknowledge != null) {
            owed.add(due);
            forgetLost();
        }
        stopWaiting();
        if (next != state) {
            LOG.debug("Pre-established session {}: {} -> {} ({})", name, state, next, reason);
            observer.accept(state, next);
            state = next;
        }
    }

    private void stopWaiting() {
        timer.cancel();
        onAcknowledge = null;
    }
}
