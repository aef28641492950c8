package org.mcptt.domain.session;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mcptt.protocol.Refusal;

/** Joins the outcomes of one-shot requests, each of which completes empty for success and otherwise with a refusal. */
public final class Outcomes {
    private Outcomes() {}

    public static CompletionStage<Optional<Refusal>> success() {
        return CompletableFuture.completedFuture(Optional.empty());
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
