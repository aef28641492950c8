package org.mcptt.flows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** The stores, in memory. Writes can be held back or made to fail. */
final class Stores implements CallRecordStore {
    final Map<String, Authorisation> authorisationRows = new LinkedHashMap<>();
    final Set<Affiliation> affiliationRows = new LinkedHashSet<>();
    final List<CallRecord> records = new ArrayList<>();
    boolean failing;
    /** The next write is committed, but is reported as failed. */
    boolean lateCommit;

    private List<Runnable> held;

    final AuthorisationStore authorisations = new AuthorisationStore() {
        @Override
        public List<Authorisation> load() {
            return List.copyOf(authorisationRows.values());
        }

        @Override
        public CompletionStage<Void> save(Authorisation row) {
            return write(() -> authorisationRows.put(row.user() + " " + row.client(), row));
        }

        @Override
        public CompletionStage<Void> delete(Identity user, ClientId client) {
            return write(() -> authorisationRows.remove(user + " " + client));
        }
    };

    final AffiliationStore affiliations = new AffiliationStore() {
        @Override
        public List<Affiliation> load() {
            return List.copyOf(affiliationRows);
        }

        @Override
        public CompletionStage<Void> save(Identity group, Identity user, Set<ClientId> clients) {
            return write(() -> {
                affiliationRows.removeIf(
                        row -> row.group().equals(group) && row.user().equals(user));
                clients.forEach(client -> affiliationRows.add(new Affiliation(group, user, client)));
            });
        }
    };

    void stall() {
        held = new ArrayList<>();
    }

    void resume() {
        List<Runnable> writes = held;
        held = null;
        writes.forEach(Runnable::run);
    }

    CallRecord lastRecord() {
        return records.get(records.size() - 1);
    }

    @Override
    public CompletionStage<Void> add(CallRecord call) {
        return write(() -> records.add(call));
    }

    @Override
    public List<CallRecord> page(String afterId, int limit) {
        throw new UnsupportedOperationException("no call flow reads records");
    }

    private CompletionStage<Void> write(Runnable change) {
        Runnable attempt = () -> {
            if (lateCommit) {
                lateCommit = false;
                change.run();
                throw new UncheckedIOException(new IOException("the commit was not confirmed in time"));
            }
            if (failing) {
                throw new UncheckedIOException(new IOException("the disk is full"));
            }
            change.run();
        };
        return CompletableFuture.runAsync(attempt, held == null ? Runnable::run : held::add);
    }
}
