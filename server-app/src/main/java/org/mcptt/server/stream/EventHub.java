package org.mcptt.server.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;

/** Takes each event to the open streams of every node. Publishers only add to a queue; a mailbox does the rest. */
public final class EventHub implements AutoCloseable {
    public static final int MAX_STREAMS = 200;

    /** Events are gathered for this long, so that a busy server writes to each reader 20 times a second at most. */
    static final Duration GATHERING = Duration.ofMillis(50);

    static final int INTAKE = 10_000;
    private static final int BATCH = 250;
    private static final Duration ROUND = Duration.ofSeconds(1);

    /** An event on its way in.
     *
     * @param fromHere whether the other nodes have yet to hear of it
     */
    private record Arrival(Supplier<Notice> notice, boolean fromHere) {}

    private final Mailbox mailbox;
    private final EventExchange exchange;
    private final Counter missed;
    private final Backlog<Arrival> intake = new Backlog<>(INTAKE);
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final Semaphore places = new Semaphore(MAX_STREAMS);
    private final AtomicBoolean awake = new AtomicBoolean();
    private boolean closed;

    /**
     * Makes it.
     *
     * @param node this node's name in the cluster
     * @param answer as {@link org.mcptt.server.Everywhere#answer}
     * @param others as {@link org.mcptt.server.Everywhere#tellOthers}
     */
    public EventHub(
            Mailbox mailbox,
            String node,
            BiConsumer<String, UnaryOperator<JsonNode>> answer,
            BiConsumer<String, JsonNode> others,
            MeterRegistry metrics) {
        this.mailbox = mailbox;
        exchange = new EventExchange(node, others);
        missed = Counter.builder("mcptt.event.gaps")
                .description("Times that a reader of events was told that it had missed some")
                .register(metrics);
        Gauge.builder("mcptt.event.streams", this::streams)
                .description("Open event streams")
                .register(metrics);
        answer.accept(EventExchange.WANTED, nothing -> {
            exchange.onWanted(mailbox.now());
            return NullNode.getInstance();
        });
        answer.accept(EventExchange.BATCH, batch -> {
            onBatch(batch);
            return NullNode.getInstance();
        });
        mailbox.schedule(ROUND, this::round);
    }

    /** Takes an event of this node's. It does not block. */
    public void publish(Event event) {
        Instant now = mailbox.now();
        if (streams() > 0 || exchange.isWanted(now)) {
            intake.add(new Arrival(() -> Notice.of(event, now), true), Notice.isUrgent(event.kind()));
            wake();
        }
    }

    private void onBatch(JsonNode batch) {
        if (exchange.followsGap(batch)) {
            mailbox.execute(() -> subscribers.forEach(Subscriber::markGap));
        }
        if (streams() > 0) {
            for (JsonNode event : batch.path("events")) {
                intake.add(
                        new Arrival(() -> new Notice(event), false),
                        Notice.isUrgent(event.path("kind").asText()));
            }
            wake();
        }
    }

    /**
     * Opens a stream, and returns false if there are too many.
     *
     * @param outlet asked only if there is room
     * @param signedIn the stream ends once this is false. It must not block
     */
    public boolean open(Supplier<Outlet> outlet, Selection selection, BooleanSupplier signedIn) {
        if (!places.tryAcquire()) {
            return false;
        }
        Subscriber subscriber;
        try {
            subscriber = new Subscriber(outlet.get(), selection, signedIn, missed::increment, mailbox.now());
        } catch (RuntimeException e) {
            places.release();
            throw e;
        }
        mailbox.execute(() -> {
            subscribers.add(subscriber);
            exchange.want();
            wake();
        });
        return true;
    }

    /** Has the streams served soon. An outlet calls it when it is ready again, or has gone. */
    public void wake() {
        if (awake.compareAndSet(false, true)) {
            mailbox.schedule(GATHERING, () -> {
                awake.set(false);
                deliver();
            });
        }
    }

    private void round() {
        if (!closed) {
            mailbox.schedule(ROUND, this::round);
        }
        if (!subscribers.isEmpty()) {
            exchange.want();
            serve();
        }
    }

    /** One batch to a task, so that readers are served between them and a flood keeps no timer waiting. */
    private void deliver() {
        boolean gap = intake.takeGap();
        if (gap) {
            subscribers.forEach(Subscriber::markGap);
        }
        List<Arrival> arrivals = Stream.generate(intake::poll)
                .limit(BATCH)
                .takeWhile(Objects::nonNull)
                .toList();
        List<Notice> own = new ArrayList<>();
        for (Arrival arrival : arrivals) {
            Notice notice = arrival.notice().get();
            subscribers.forEach(subscriber -> subscriber.offer(notice));
            if (arrival.fromHere()) {
                own.add(notice);
            }
        }
        if ((gap || !own.isEmpty()) && exchange.isWanted(mailbox.now())) {
            exchange.send(own, gap);
        }
        serve();
        if (arrivals.size() == BATCH) {
            mailbox.execute(this::deliver);
        }
    }

    private void serve() {
        Instant now = mailbox.now();
        for (Subscriber subscriber : List.copyOf(subscribers)) {
            if (closed || !subscriber.serve(now)) {
                subscribers.remove(subscriber);
                places.release();
                subscriber.close();
            }
        }
    }

    private int streams() {
        return MAX_STREAMS - places.availablePermits();
    }

    /** Ends every stream, and waits for no reader. */
    @Override
    public void close() {
        CompletableFuture.runAsync(
                        () -> {
                            closed = true;
                            serve();
                        },
                        mailbox)
                .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                .join();
    }
}
