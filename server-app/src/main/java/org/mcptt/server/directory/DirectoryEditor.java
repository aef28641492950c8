package org.mcptt.server.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.UnavailableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes one change of the directory at a time. The database has the last word: other nodes are told only which entries
 * to read again, so they agree whatever order they hear in.
 */
public final class DirectoryEditor {
    private static final Logger LOG = LoggerFactory.getLogger(DirectoryEditor.class);
    private static final String QUESTION = "directory";
    private static final Duration TURN_LIMIT = Duration.ofSeconds(60);

    /** Each holds one of the few HTTP threads, which emergencies need too. */
    private static final int MAX_WAITING = 4;

    /** For a longer change, the other nodes read everything. */
    private static final int MAX_NAMED = 500;

    private static final int MAX_REMINDERS = 60;

    private final Directory directory;
    private final DirectoryStore store;
    private final BooleanSupplier storeUp;
    private final Effects effects;
    private final Everywhere everywhere;
    private final Stale stale;
    private final ReentrantLock turn = new ReentrantLock(true);

    /** The entries in which the database may differ from memory. It is made before the directory is loaded. */
    public static final class Stale {
        private final Set<Identity> ids = ConcurrentHashMap.newKeySet();
        private final AtomicBoolean all = new AtomicBoolean();

        public Stale(Everywhere everywhere) {
            everywhere.answer(QUESTION, this::note);
        }

        public void everything() {
            all.set(true);
        }

        private JsonNode note(JsonNode named) {
            if (named.isArray()) {
                named.forEach(id -> ids.add(Identity.of(id.asText())));
            } else {
                everything();
            }
            return JsonNodeFactory.instance.nullNode();
        }
    }

    public DirectoryEditor(
            Directory directory,
            DirectoryStore store,
            BooleanSupplier storeUp,
            Effects effects,
            Everywhere everywhere,
            Stale stale) {
        this.directory = directory;
        this.store = store;
        this.storeUp = storeUp;
        this.effects = effects;
        this.everywhere = everywhere;
        this.stale = stale;
        everywhere.answer(QUESTION, named -> {
            stale.note(named);
            return JsonNodeFactory.instance.booleanNode(catchUp());
        });
    }

    /**
     * Blocks until the change is stored, all or nothing, and the other nodes have it or are known to be busy.
     *
     * @param plan is given the directory, which nothing else changes meanwhile. What it throws is thrown here
     * @return the part of the plan's change that was new
     * @throws ConflictException if a running server cannot follow the change
     * @throws UnavailableException if it is not known to be stored
     */
    public DirectoryChange edit(Function<Directory, DirectoryChange> plan) {
        DirectoryChange change;
        Runnable sequel;
        awaitTurn();
        try {
            if (!storeUp.getAsBoolean() || !readStale()) {
                throw new UnavailableException(
                        "The database does not answer, so nothing is changed.",
                        new IllegalStateException("it is down"));
            }
            change = plan.apply(directory).newTo(directory);
            if (change.isEmpty()) {
                return change;
            }
            effects.check(change);
            save(change);
            sequel = effects.apply(change);
        } finally {
            turn.unlock();
        }
        boolean known = othersHave(named(change)).join();
        sequel.run();
        if (!known) {
            repeatOnceKnown(sequel, MAX_REMINDERS);
        }
        event(change).publish();
        return change;
    }

    /** Throws the {@link ConflictException} that an edit with this change would. */
    public void check(DirectoryChange change) {
        effects.check(change);
    }

    /** Reads what is stale, unless an edit is under way, and returns whether nothing is left. Call it every second. */
    public boolean catchUp() {
        if (!turn.tryLock()) {
            return false;
        }
        try {
            return readStale();
        } finally {
            turn.unlock();
        }
    }

    private CompletableFuture<Boolean> othersHave(JsonNode named) {
        return everywhere
                .askOthers(QUESTION, named)
                .thenApply(
                        answers -> answers.stream().filter(JsonNode::asBoolean).count() >= everywhere.otherNodes());
    }

    /** A group's owner refuses the affiliation of a member whom it has yet to read of. */
    private void repeatOnceKnown(Runnable sequel, int reminders) {
        CompletableFuture.supplyAsync(
                        JsonNodeFactory.instance::arrayNode, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS))
                .thenCompose(this::othersHave)
                .thenAccept(known -> {
                    if (known || reminders == 0) {
                        sequel.run();
                    } else {
                        repeatOnceKnown(sequel, reminders - 1);
                    }
                });
    }

    /** Has the other nodes read what this one has stored by itself, as it started. */
    public static void announce(DirectoryChange change, Everywhere everywhere) {
        if (!change.isEmpty()) {
            everywhere.askOthers(QUESTION, named(change));
            event(change).publish();
        }
    }

    private static Event event(DirectoryChange change) {
        return Event.of("directory-changed")
                .user(change.users().size() == 1 ? change.users().get(0).id() : null)
                .group(change.groups().size() == 1 ? change.groups().get(0).id() : null)
                .with("users", change.users().size())
                .with("groups", change.groups().size())
                .with("aliases", change.aliases().size())
                .with("removed", change.removed().size());
    }

    private void awaitTurn() {
        try {
            if (turn.getQueueLength() >= MAX_WAITING || !turn.tryLock(TURN_LIMIT.toSeconds(), TimeUnit.SECONDS)) {
                throw new UnavailableException("Other changes are being stored; try again.", new TimeoutException());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("The server is stopping.", e);
        }
    }

    private void save(DirectoryChange change) {
        try {
            store.apply(change).toCompletableFuture().join();
        } catch (CompletionException e) {
            // A commit whose answer was lost may have been made.
            stale.note(named(change));
            everywhere.askOthers(QUESTION, named(change));
            throw new UnavailableException(
                    "The database has not confirmed the change. It has all of it or none; look again when it is back.",
                    e);
        }
    }

    /** Returns whether memory is up to date. */
    private boolean readStale() {
        if (!stale.all.get() && stale.ids.isEmpty()) {
            return true;
        }
        if (!storeUp.getAsBoolean()) {
            return false;
        }
        boolean all = stale.all.getAndSet(false);
        Set<Identity> ids = Set.copyOf(stale.ids);
        stale.ids.removeAll(ids);
        try {
            DirectoryChange change =
                    all ? difference(store.loadAll(), id -> true) : difference(store.load(ids), ids::contains);
            if (!change.isEmpty()) {
                effects.apply(change);
            }
            return true;
        } catch (RuntimeException e) {
            LOG.warn("Changed users and groups cannot be read yet: {}", Printable.of(e.toString()));
            stale.ids.addAll(ids);
            stale.all.compareAndSet(false, all);
            return false;
        }
    }

    private DirectoryChange difference(DirectoryChange stored, Predicate<Identity> concerned) {
        Set<Identity> removed = new HashSet<>();
        removed.addAll(gone(directory.users(), stored.users(), User::id, concerned));
        removed.addAll(gone(directory.groups(), stored.groups(), Group::id, concerned));
        removed.addAll(gone(directory.aliases(), stored.aliases(), FunctionalAlias::id, concerned));
        return new DirectoryChange(stored.users(), stored.groups(), stored.aliases(), removed).newTo(directory);
    }

    private static <T> List<Identity> gone(
            Collection<T> held, List<T> stored, Function<T, Identity> id, Predicate<Identity> concerned) {
        Set<Identity> kept = stored.stream().map(id).collect(Collectors.toSet());
        return held.stream()
                .map(id)
                .filter(each -> concerned.test(each) && !kept.contains(each))
                .toList();
    }

    private static JsonNode named(DirectoryChange change) {
        Set<Identity> ids = change.ids();
        if (ids.size() > MAX_NAMED) {
            return JsonNodeFactory.instance.textNode("all");
        }
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        ids.forEach(id -> list.add(id.toString()));
        return list;
    }
}
