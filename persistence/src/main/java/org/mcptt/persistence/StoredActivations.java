package org.mcptt.persistence;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.protocol.Identity;

/** The holders of each functional alias, in order. */
final class StoredActivations implements AliasStore {
    private final Sessions sessions;
    private final Writer writer;

    StoredActivations(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<Activation> load() {
        return sessions.read(tables ->
                tables
                        .select(ActivationRow.class, "select * from alias_activation order by alias_id, list_index")
                        .stream()
                        .map(ActivationRow::toActivation)
                        .toList());
    }

    @Override
    public CompletionStage<Void> save(Identity alias, List<Activation> activations) {
        List<Activation> copy = List.copyOf(activations);
        return writer.submit(tables -> {
            tables.execute("delete from alias_activation where alias_id = ?1", alias.toString());
            tables.insert(IntStream.range(0, copy.size())
                    .mapToObj(index -> new ActivationRow(index, copy.get(index)))
                    .toList());
        });
    }
}
