package org.mcptt.domain.session;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;

/** Joins the outcomes of one-shot requests, each of which completes empty for success and otherwise with a refusal. */
public final class Outcomes {
    private Outcomes() {}

    public static CompletionStage<Optional<Refusal>> success() {
        return CompletableFuture.completedFuture(Optional.empty());
    }

    /** Runs steps whose checks throw their refusal, on a mailbox or at once. */
    public static CompletionStage<Optional<Refusal>> of(
            Executor executor, Supplier<CompletionStage<Optional<Refusal>>> steps) {
        CompletableFuture<Optional<Refusal>> outcome = new CompletableFuture<>();
        executor.execute(() -> RefusedException.guard(
                () -> steps.get().thenAccept(outcome::complete), refusal -> outcome.complete(Optional.of(refusal))));
        return outcome;
    }

    /** Once all have ended: the first refusal, if there is one. */
    public static CompletionStage<Optional<Refusal>> all(List<CompletionStage<Optional<Refusal>>> outcomes) {
        CompletionStage<Optional<Refusal>> joined = success();
        for (CompletionStage<Optional<Refusal>> outcome : outcomes) {
            joined = joined.thenCombine(outcome, (first, next) -> first.or(() -> next));
        }
        return joined;
    }

    /** Success as soon as one succeeds; otherwise the first refusal. */
    public static CompletionStage<Optional<Refusal>> any(List<CompletionStage<Optional<Refusal>>> outcomes) {
        CompletableFuture<Optional<Refusal>> result = new CompletableFuture<>();
        List<CompletionStage<Optional<Refusal>>> heard = outcomes.stream()
                .map(outcome -> outcome.thenApply(refusal -> {
                    if (refusal.isEmpty()) {
                        result.complete(refusal);
                    }
                    return refusal;
                }))
                .toList();
        all(heard).thenAccept(result::complete);
        return result;
    }
}
