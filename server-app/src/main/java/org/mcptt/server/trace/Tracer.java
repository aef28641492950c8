package org.mcptt.server.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.UnavailableException;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hears captures, clues and events, and has a thread of its own record them. Those who tell it only add to a queue,
 * and never wait.
 */
public final class Tracer implements AutoCloseable {
    /** What may wait in the queue. From half of it on, only what belongs to calls is taken. */
    static final long MAX_WAITING_BYTES = 8 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(Tracer.class);
    private static final String NEWS = "trace-news";
    private static final int NOTE_BYTES = 500;

    private final long memoryBytes;
    private final Shelf shelf;
    private final Recorder recorder;
    private final Everywhere everywhere;
    private final InstantSource clock;
    private final ExecutorService thread;
    private final Counter dropped;
    private final AtomicLong waitingBytes = new AtomicLong();
    private final AtomicBoolean lost = new AtomicBoolean();
    private final List<AutoCloseable> listening = new ArrayList<>();

    /** Makes one that hears nothing before {@link #start}. */
    public Tracer(
            long memoryBytes,
            Senders senders,
            Predicate<Identity> isGroup,
            Everywhere everywhere,
            InstantSource clock,
            MeterRegistry metrics) {
        this.memoryBytes = memoryBytes;
        this.everywhere = everywhere;
        this.clock = clock;
        shelf = new Shelf(memoryBytes);
        recorder = new Recorder(shelf, senders, isGroup);
        // A transfer queue takes no lock.
        thread = new ThreadPoolExecutor(
                1, 1, 0, TimeUnit.SECONDS, new LinkedTransferQueue<>(), PooledMailboxes.threads("mcptt-trace"));
        dropped = Counter.builder("mcptt.trace.dropped")
                .description("Messages and events that the tracer had no time for")
                .register(metrics);
        Gauge.builder("mcptt.trace.bytes", shelf::bytes)
                .description("Memory that traces hold")
                .register(metrics);
    }

    public void start() {
        everywhere.answer(NEWS, this::heard);
        listening.add(Event.listen(this::take));
        listening.add(Clue.listen(this::take));
        if (isOn()) {
            listening.add(Capture.listen(this::take));
        }
    }

    boolean isOn() {
        return memoryBytes > 0;
    }

    void take(Capture capture) {
        boolean ofCall = !isBusy() || capture.protocol() == Capture.Protocol.FLOOR || isOfCall(capture);
        queue(Kept.cost(capture), ofCall, now -> recorder.take(capture, now));
    }

    private boolean isOfCall(Capture capture) {
        Outline outline = Outline.of(capture.bytes());
        // The clue to an invitation may still be in the queue.
        return (capture.sent() && outline.isRequest() && outline.method().equals("INVITE"))
                || shelf.namesCall(outline.dialogName());
    }

    boolean take(Clue clue) {
        long bytes = NOTE_BYTES;
        if (clue instanceof Clue.Refused refused) {
            bytes += size(refused.headers()) + refused.body().length;
        } else if (clue instanceof Clue.Opened opened) {
            bytes += size(opened.request());
        } else if (clue instanceof Clue.Authorised authorised) {
            bytes += size(authorised.request());
        }
        boolean ofCall =
                !(clue instanceof Clue.Refused || clue instanceof Clue.Opened || clue instanceof Clue.Authorised);
        return queue(bytes, ofCall, now -> recorder.take(clue, now));
    }

    private static long size(Request request) {
        return size(request.headers())
                + request.bodies().parts().stream()
                        .mapToLong(part -> part.content().length)
                        .sum();
    }

    private static long size(SipHeaders headers) {
        return headers.fields().stream()
                .mapToLong(field -> 100L + field.value().length())
                .sum();
    }

    void take(Event event) {
        if (Recorder.KINDS.contains(event.kind())) {
            queue(NOTE_BYTES, true, now -> {
                recorder.take(event, true, now);
                if (isOn() && event.kind().startsWith("call-")) {
                    everywhere.tellOthers(NEWS, news(event));
                }
            });
        }
    }

    /** A call's legs may be on any node, so all have to know which session identity is which call. */
    private static JsonNode news(Event event) {
        ObjectNode news = JsonNodeFactory.instance
                .objectNode()
                .put("kind", event.kind())
                .put("call", event.call())
                .put("user", Objects.toString(event.user(), ""))
                .put("group", Objects.toString(event.group(), ""));
        return news.put("session", event.details().getOrDefault("session", ""))
                .put("priority", event.details().getOrDefault("priority", ""));
    }

    private JsonNode heard(JsonNode news) {
        Event event = Event.of(news.path("kind").asText())
                .call(news.path("call").textValue())
                .user(Identity.tryParse(news.path("user").asText()).orElse(null))
                .group(Identity.tryParse(news.path("group").asText()).orElse(null))
                .with("session", news.path("session").asText())
                .with("priority", news.path("priority").asText());
        queue(NOTE_BYTES, true, now -> recorder.take(event, false, now));
        return JsonNodeFactory.instance.objectNode();
    }

    private boolean isBusy() {
        return waitingBytes.get() > MAX_WAITING_BYTES / 2;
    }

    private boolean queue(long bytes, boolean ofCall, Consumer<Instant> task) {
        if (waitingBytes.get() + bytes > (ofCall ? MAX_WAITING_BYTES : MAX_WAITING_BYTES / 2)) {
            dropped.increment();
            if (ofCall) {
                lost.set(true);
            }
            return false;
        }
        Instant now = clock.instant();
        waitingBytes.addAndGet(bytes);
        try {
            thread.execute(() -> run(bytes, task, now));
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    private void run(long bytes, Consumer<Instant> task, Instant now) {
        // Only once the queue has room again: it goes through all running calls.
        if (waitingBytes.addAndGet(-bytes) <= MAX_WAITING_BYTES / 2 && lost.getAndSet(false)) {
            shelf.truncateRunning();
        }
        try {
            task.accept(now);
        } catch (RuntimeException bug) {
            LOG.error("The tracer failed", bug);
        }
    }

    /** Asks once all that has been heard so far is recorded. It blocks. */
    <T> T read(Function<Recorder, T> question) {
        try {
            return Answers.await(CompletableFuture.supplyAsync(() -> question.apply(recorder), thread));
        } catch (RejectedExecutionException e) {
            throw new UnavailableException("The server is stopping.", e);
        }
    }

    /** The refusals that still wait are logged first. */
    @Override
    public void close() throws Exception {
        for (AutoCloseable listener : listening) {
            listener.close();
        }
        thread.shutdown();
        if (!thread.awaitTermination(1, TimeUnit.SECONDS)) {
            thread.shutdownNow();
        }
    }
}
