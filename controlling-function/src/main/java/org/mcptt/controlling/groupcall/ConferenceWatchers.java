package org.mcptt.controlling.groupcall;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.session.Watchers;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.conference.ConferenceInfo;

/**
 * The subscribers to one call's conference state. Each is sent the whole list at each change, which is work in the
 * square of the call's size. So lists go out at a bounded rate, and a subscriber that has to wait gets only the latest.
 */
final class ConferenceWatchers {
    private static final int ENDPOINTS_PER_TURN = 4000;
    private static final Duration TURN = Duration.ofMillis(100);

    private final Mailbox mailbox;
    private final Watchers<ConferenceInfo> watchers = new Watchers<>();
    private final Map<Watcher<ConferenceInfo>, Paced> subscribed = new HashMap<>();
    /** These go first, because their SUBSCRIBE has no answer until they have the list. */
    private final Set<Paced> newcomers = new LinkedHashSet<>();

    private final Set<Paced> behind = new LinkedHashSet<>();
    private Instant turnEnds = Instant.MIN;
    private int allowance;
    private @Nullable Timeout nextTurn;

    ConferenceWatchers(Mailbox mailbox) {
        this.mailbox = mailbox;
    }

    void add(Identity user, Watcher<ConferenceInfo> watcher, ConferenceInfo state) {
        Paced paced = new Paced(watcher, state);
        subscribed.put(watcher, paced);
        newcomers.add(paced);
        watchers.add(user, paced, state);
        send();
    }

    void remove(Identity user, Watcher<ConferenceInfo> watcher) {
        Paced paced = subscribed.get(watcher);
        if (paced != null) {
            paced.forget();
            watchers.remove(user, paced);
        }
    }

    void show(Supplier<ConferenceInfo> state) {
        watchers.show(state);
        send();
    }

    void end(Identity user) {
        watchers.end(user);
    }

    void endAll() {
        watchers.endAll();
        if (nextTurn != null) {
            nextTurn.cancel();
        }
    }

    private void send() {
        if (nextTurn != null) {
            return;
        }
        if (!mailbox.now().isBefore(turnEnds)) {
            startTurn();
        }
        while (!newcomers.isEmpty() || !behind.isEmpty()) {
            if (allowance <= 0) {
                nextTurn = mailbox.schedule(TURN, () -> {
                    nextTurn = null;
                    startTurn();
                    send();
                });
                return;
            }
            Set<Paced> queue = newcomers.isEmpty() ? behind : newcomers;
            Paced next = queue.iterator().next();
            queue.remove(next);
            allowance -= next.latest.endpoints().size();
            next.subscriber.show(next.latest);
        }
    }

    private void startTurn() {
        turnEnds = mailbox.now().plus(TURN);
        allowance = ENDPOINTS_PER_TURN;
    }

    /** Holds a subscriber's latest state until its turn. */
    private final class Paced implements Watcher<ConferenceInfo> {
        final Watcher<ConferenceInfo> subscriber;
        ConferenceInfo latest;

        Paced(Watcher<ConferenceInfo> subscriber, ConferenceInfo latest) {
            this.subscriber = subscriber;
            this.latest = latest;
        }

        @Override
        public void show(ConferenceInfo state) {
            latest = state;
            if (!newcomers.contains(this)) {
                behind.add(this);
            }
        }

        @Override
        public void refuse(Refusal refusal) {
            forget();
            subscriber.refuse(refusal);
        }

        @Override
        public void end() {
            forget();
            subscriber.end();
        }

        void forget() {
            subscribed.remove(subscriber);
            newcomers.remove(this);
            behind.remove(this);
        }
    }
}
