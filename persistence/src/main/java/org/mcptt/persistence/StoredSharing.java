package org.mcptt.persistence;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.store.SharingStore;
import org.mcptt.protocol.Identity;

/** The registrations with resource sharing. */
final class StoredSharing implements SharingStore {
    private final Sessions sessions;
    private final Writer writer;

    StoredSharing(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<Registered> load() {
        return sessions.read(tables ->
                tables.select(SharingRow.class, "select * from resource_sharing order by registered_until").stream()
                        .map(SharingRow::toRegistration)
                        .toList());
    }

    @Override
    public CompletionStage<Void> save(Identity publicIdentity, List<Registered> registrations) {
        List<Registered> copy = List.copyOf(registrations);
        return writer.submit(tables -> {
            tables.execute("delete from resource_sharing where public_identity = ?1", publicIdentity.toString());
            tables.insert(copy.stream().map(SharingRow::new).toList());
        });
    }
}
