package org.mcptt.persistence;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Service authorisations, by user and client. */
final class StoredAuthorisations implements AuthorisationStore {
    private final Sessions sessions;
    private final Writer writer;

    StoredAuthorisations(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<Authorisation> load() {
        return sessions.read(
                tables -> tables.select(AuthorisationRow.class, "select * from authorisation order by since").stream()
                        .map(AuthorisationRow::toAuthorisation)
                        .toList());
    }

    @Override
    public CompletionStage<Void> save(Authorisation authorisation) {
        return writer.insist(tables -> {
            deleteRow(tables, authorisation.user(), authorisation.client());
            tables.insert(List.of(new AuthorisationRow(authorisation)));
        });
    }

    @Override
    public CompletionStage<Void> delete(Identity user, ClientId client) {
        return writer.submit(tables -> deleteRow(tables, user, client));
    }

    private static void deleteRow(Tables tables, Identity user, ClientId client) {
        tables.execute(
                "delete from authorisation where user_id = ?1 and client_id = ?2", user.toString(), client.value());
    }
}
