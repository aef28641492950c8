package org.mcptt.persistence;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Affiliations, by group, user and client. */
final class StoredAffiliations implements AffiliationStore {
    private final Sessions sessions;
    private final Writer writer;

    StoredAffiliations(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<Affiliation> load() {
        return sessions.read(tables -> tables.select(AffiliationRow.class, "select * from affiliation").stream()
                .map(AffiliationRow::toAffiliation)
                .toList());
    }

    @Override
    public CompletionStage<Void> save(Identity group, Identity user, Set<ClientId> clients) {
        List<AffiliationRow> rows = clients.stream()
                .map(client -> new AffiliationRow(group, user, client))
                .toList();
        return writer.submit(tables -> {
            tables.execute(
                    "delete from affiliation where group_id = ?1 and user_id = ?2", group.toString(), user.toString());
            tables.insert(rows);
        });
    }
}
