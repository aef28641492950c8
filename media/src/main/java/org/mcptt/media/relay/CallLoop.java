package org.mcptt.media.relay;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call's share of an event loop. What a task, a timer or a packet sends is flushed as one batch when it ends. */
final class CallLoop implements Mailbox {
    private static final Logger LOG = LoggerFactory.getLogger(CallLoop.class);

    private final EventLoop loop;
    private final String callId;
    private final MediaMeters meters;
    private final Queue<Runnable> commands = new ConcurrentLinkedQueue<>();
    private final Set<Channel> unflushed = new LinkedHashSet<>();
    private final Queue<Runnable> afterFlush = new ArrayDeque<>();
    private long flushedNs;

    CallLoop(EventLoop loop, String callId, MediaMeters meters) {
        this.loop = loop;
        this.callId = callId;
        this.meters = meters;
    }

    /** From any thread. */
    @Override
    public void execute(Runnable command) {
        commands.add(command);
        try {
            loop.execute(this::runCommands);
        } catch (RejectedExecutionException e) {
            // The plane is closed, and its loops have closed every socket.
            commands.clear();
        }
    }

    /**
     * Runs the work of a packet. Netty reads sockets before it runs tasks, so waiting commands go first: a client's
     * first packet must not overtake the command that took it into the call.
     */
    void handle(Runnable packet) {
        runCommands();
        run(packet);
    }

    private void runCommands() {
        for (Runnable command = commands.poll(); command != null; command = commands.poll()) {
            run(command);
        }
    }

    private void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("Call {}: a media task failed", callId, e);
        }
        flush();
    }

    void register(Channel channel) {
        loop.register(channel);
    }

    void flushLater(Channel channel) {
        unflushed.add(channel);
    }

    /** Runs a task once what has been sent so far has left. It must send nothing itself. */
    void afterFlush(Runnable task) {
        afterFlush.add(task);
    }

    /** Tells when, by {@link System#nanoTime}, what has been sent so far has left. */
    void whenFlushed(LongConsumer listener) {
        afterFlush(() -> listener.accept(flushedNs));
    }

    void flush() {
        unflushed.forEach(Channel::flush);
        unflushed.clear();
        if (!afterFlush.isEmpty()) {
            flushedNs = System.nanoTime();
            for (Runnable task = afterFlush.poll(); task != null; task = afterFlush.poll()) {
                task.run();
            }
        }
    }

    /** For a loop that has no call, words for the log. */
    String callId() {
        return callId;
    }

    /** On the loop only. */
    @Override
    public Timeout schedule(Duration delay, Runnable task) {
        Future<?> timer = loop.schedule(() -> run(task), TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS)
                .addListener(done -> meters.timersChanged(-1));
        meters.timersChanged(1);
        return () -> timer.cancel(false);
    }

    /** Monotonic, and so good only for measuring intervals. */
    @Override
    public Instant now() {
        return Instant.EPOCH.plusNanos(System.nanoTime());
    }
}
