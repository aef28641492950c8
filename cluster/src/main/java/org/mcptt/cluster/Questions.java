package org.mcptt.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.protocol.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the operators' API of one node asks or tells the other nodes, as text that the cluster does not read. */
public final class Questions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Questions.class);
    private static final Duration PATIENCE = Duration.ofSeconds(3);
    private static final int THREADS = 4;
    private static final int MAX_WAITING = 1000;
    private static final int MAX_ANSWER = 8 << 20;

    /** Gives nothing for a question that it does not know. It may block for a moment. */
    public interface Answerer {
        Optional<String> answer(String question, String argument);
    }

    private final Post post;
    private final Supplier<List<String>> others;
    private final AtomicLong numbers = new AtomicLong();
    private final Map<Long, CompletableFuture<Optional<String>>> open = new ConcurrentHashMap<>();
    private final ExecutorService answering = pool(THREADS);
    private final ExecutorService hearing = pool(1);
    private volatile Answerer answerer = (question, argument) -> Optional.empty();

    Questions(Post post, Supplier<List<String>> others) {
        this.post = post;
        this.others = others;
    }

    private static ExecutorService pool(int threads) {
        return new ThreadPoolExecutor(
                threads,
                threads,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MAX_WAITING),
                PooledMailboxes.threads("mcptt-questions"),
                new ThreadPoolExecutor.DiscardPolicy());
    }

    public void answerWith(Answerer own) {
        answerer = own;
    }

    /** Completes with the answers that come within 3 s. */
    public CompletableFuture<List<String>> ask(String question, String argument) {
        List<CompletableFuture<Optional<String>>> answers =
                others.get().stream().map(node -> ask(node, question, argument)).toList();
        return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> answers.stream()
                        .flatMap(answer -> answer.join().stream())
                        .toList());
    }

    public int otherNodes() {
        return others.get().size();
    }

    /** Each node hears these in order. */
    public void tell(String question, String argument) {
        post.toAll(new Message.Told(question, argument));
    }

    private CompletableFuture<Optional<String>> ask(String node, String question, String argument) {
        long number = numbers.incrementAndGet();
        CompletableFuture<Optional<String>> answer = new CompletableFuture<>();
        open.put(number, answer);
        post.send(node, new Message.Asked(number, question, argument));
        return answer.completeOnTimeout(Optional.empty(), PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((text, failure) -> open.remove(number));
    }

    void received(String sender, Message.OfOperators message) {
        if (message instanceof Message.Asked asked) {
            answering.execute(() -> post.send(
                    sender,
                    new Message.Answered(
                            asked.number(),
                            answer(asked.question(), asked.argument())
                                    .filter(text -> text.length() <= MAX_ANSWER)
                                    .orElse(null))));
        } else if (message instanceof Message.Told told) {
            hearing.execute(() -> answer(told.question(), told.argument()));
        } else if (message instanceof Message.Answered answered) {
            Optional.ofNullable(open.get(answered.number()))
                    .ifPresent(answer -> answer.complete(Optional.ofNullable(answered.answer())));
        }
    }

    private Optional<String> answer(String question, String argument) {
        try {
            return answerer.answer(question, argument);
        } catch (RuntimeException e) {
            LOG.warn("Another node gets no answer about {}: {}", Printable.of(question), Printable.of(e.toString()));
            return Optional.empty();
        }
    }

    /** With no interrupt, since an answerer may be reading the database. */
    @Override
    public void close() {
        answering.shutdown();
        hearing.shutdown();
    }
}
