package org.mcptt.lab.net;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** The one thread that owns every socket, transaction and call of a lab. Scripts reach it through {@link #call}. */
public final class EventLoop implements AutoCloseable {
    /** Work on the loop that may meet an I/O error. */
    @FunctionalInterface
    public interface Task {
        void run() throws IOException;
    }

    private final Selector selector;
    private final Thread thread = daemon(this::run, "lab-loop");
    private final ScheduledThreadPoolExecutor timers =
            new ScheduledThreadPoolExecutor(1, task -> daemon(task, "lab-timers"));
    private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
    private final List<Exception> failures = new CopyOnWriteArrayList<>();
    private final ByteBuffer readBuffer = ByteBuffer.allocateDirect(65_536);
    private volatile boolean closed;

    public EventLoop() {
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        timers.setRemoveOnCancelPolicy(true);
        thread.start();
    }

    public void execute(Task task) {
        tasks.add(task);
        selector.wakeup();
    }

    /** Runs on the loop and waits for the result. What the work throws is thrown here. */
    public <T> T call(Supplier<T> work) {
        if (Thread.currentThread().equals(thread)) {
            return work.get();
        }
        if (closed) {
            throw new LabException("the lab is closed");
        }
        try {
            return CompletableFuture.supplyAsync(work, task -> execute(task::run))
                    .get(Inbox.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new LabException("the lab failed", e);
        } catch (TimeoutException e) {
            throw new LabException("the lab does not respond", e);
        } catch (InterruptedException e) {
            throw LabException.interrupted(e);
        }
    }

    /** Like {@link #call}, for work with no result. */
    public void perform(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /** A task that is cancelled at the last moment may still run, so it checks that it is still wanted. */
    public Future<?> schedule(Duration delay, Task task) {
        return timers.schedule(() -> execute(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** What went wrong on the loop, such as a message from the server that could not be read. */
    public List<Exception> failures() {
        return List.copyOf(failures);
    }

    SelectionKey register(SelectableChannel channel, int operations, Task onReady) throws IOException {
        return channel.configureBlocking(false).register(selector, operations, onReady);
    }

    /** The buffer that every socket reads into, emptied. */
    ByteBuffer readBuffer() {
        return readBuffer.clear();
    }

    static byte[] contentOf(ByteBuffer filled) {
        byte[] bytes = new byte[filled.flip().remaining()];
        filled.get(bytes);
        return bytes;
    }

    private void run() {
        while (!closed) {
            guarded(() -> selector.select(key -> {
                if (key.isValid()) {
                    guarded((Task) key.attachment());
                }
            }));
            for (Task task = tasks.poll(); task != null; task = tasks.poll()) {
                guarded(task);
            }
        }
        timers.shutdownNow();
        List.copyOf(selector.keys()).forEach(key -> guarded(key.channel()::close));
        guarded(selector::close);
    }

    private void guarded(Task task) {
        try {
            task.run();
        } catch (IOException | RuntimeException e) {
            failures.add(e);
        }
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }

    /** Closes every socket that is still open. */
    @Override
    public void close() {
        closed = true;
        selector.wakeup();
        try {
            thread.join(Inbox.PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
