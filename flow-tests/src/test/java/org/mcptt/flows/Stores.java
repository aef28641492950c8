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
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.emergency.Notice;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** The stores, in memory. Writes can be held back or made to fail. */
final class Stores implements CallRecordStore {
    final Map<String, Authorisation> authorisationRows = new LinkedHashMap<>();
    final Set<Affiliation> affiliationRows = new LinkedHashSet<>();
    final List<CallRecord> records = new ArrayList<>();
    final Map<Identity, GroupEmergency> states = new LinkedHashMap<>();
    final Map<List<Identity>, Alert> alerts = new LinkedHashMap<>();
    final Map<String, Notice> notices = new LinkedHashMap<>();
    final List<AuditEntry> audit = new ArrayList<>();
    /** How many clients were in all the notices that have been written. */
    int recipientsWritten;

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
            return write(() -> affiliate(group, user, clients));
        }
    };

    final Map<Identity, List<AliasStore.Activation>> activations = new LinkedHashMap<>();

    final AliasStore aliases = new AliasStore() {
        @Override
        public List<Activation> load() {
            return activations.values().stream().flatMap(List::stream).toList();
        }

        @Override
        public CompletionStage<Void> save(Identity alias, List<Activation> rows) {
            return write(() -> activations.put(alias, rows));
        }
    };

    final EmergencyStore emergencies = new EmergencyStore() {
        @Override
        public Contents load() {
            return new Contents(
                    List.copyOf(states.values()), List.copyOf(alerts.values()), List.copyOf(notices.values()));
        }

        @Override
        public CompletionStage<Void> commit(List<EmergencyChange> changes) {
            return write(() -> changes.forEach(Stores.this::apply));
        }

        @Override
        public void note(List<EmergencyChange> changes) {
            commit(changes);
        }
    };

    /** The audit trail, an entry a line: "emergency-started alice invite alice". */
    List<String> trail() {
        return audit.stream()
                .map(entry -> String.join(
                                " ",
                                entry.action().keyword(),
                                entry.user().user(),
                                entry.cause().keyword(),
                                entry.actor().replaceAll("sip:|@.*", ""))
                        .strip())
                .toList();
    }

    /** Commits the oldest write that is held back. Returns whether there was one. */
    boolean commitOne() {
        if (held == null || held.isEmpty()) {
            return false;
        }
        held.remove(0).run();
        return true;
    }

    /** As in a crash: what is held back is never written. */
    void loseHeld() {
        if (held != null) {
            held.clear();
        }
    }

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

    private void affiliate(Identity group, Identity user, Set<ClientId> clients) {
        affiliationRows.removeIf(row -> row.group().equals(group) && row.user().equals(user));
        clients.forEach(client -> affiliationRows.add(new Affiliation(group, user, client)));
    }

    private void apply(EmergencyChange change) {
        if (change instanceof EmergencyChange.PutState put) {
            states.put(put.state().group(), put.state());
        } else if (change instanceof EmergencyChange.RemoveState remove) {
            states.remove(remove.group());
        } else if (change instanceof EmergencyChange.PutAlert put) {
            alerts.put(List.of(put.alert().group(), put.alert().user()), put.alert());
        } else if (change instanceof EmergencyChange.RemoveAlert remove) {
            alerts.remove(List.of(remove.group(), remove.user()));
        } else if (change instanceof EmergencyChange.PutNotice put) {
            notices.put(put.notice().id(), put.notice());
            recipientsWritten += put.notice().recipients().size();
        } else if (change instanceof EmergencyChange.RemoveNotice remove) {
            notices.remove(remove.id());
        } else if (change instanceof EmergencyChange.Affiliate affiliate) {
            affiliate(affiliate.group(), affiliate.user(), affiliate.clients());
        } else {
            audit.add(((EmergencyChange.Audit) change).entry());
        }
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
