package org.mcptt.controlling;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.controlling.emergency.EmergencyEnvironment;
import org.mcptt.controlling.emergency.GroupEmergencies;
import org.mcptt.controlling.groupcall.PriorityCall;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.protocol.Identity;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The groups that this server has. A node of a cluster takes them up and gives them away as it runs. Any thread may call. */
public final class ServedGroups {
    private static final Logger LOG = LoggerFactory.getLogger(ServedGroups.class);

    private final Map<Identity, ServedGroup> groups = new ConcurrentHashMap<>();
    private final Function<Identity, ServedGroup> factory;
    private final AffiliationStore store;
    private final EmergencyEnvironment environment;

    ServedGroups(Function<Identity, ServedGroup> factory, AffiliationStore store, EmergencyEnvironment environment) {
        this.factory = factory;
        this.store = store;
        this.environment = environment;
    }

    /** Takes up the stored state of groups that are not here yet. Nothing is sent and no timer runs before {@link #resume}. */
    public void restore(List<Affiliation> stored, EmergencyStore.Contents open) {
        environment.open().restore(open);
        open.states().forEach(state -> in(state.group(), group -> group.restore(state)));
        open.alerts().forEach(alert -> in(alert.group(), group -> group.restore(alert)));
        open.notices().forEach(notice -> in(notice.group(), group -> group.restore(notice)));
        for (Affiliation affiliation : stored) {
            if (environment.directory().isMember(affiliation.group(), affiliation.user())) {
                ServedGroup group = served(affiliation.group());
                group.mailbox().execute(() -> group.affiliations().restore(affiliation.user(), affiliation.client()));
            } else {
                LOG.info(
                        "{} is not a member of {}: its stored affiliation is dropped",
                        affiliation.user(),
                        affiliation.group());
                store.save(affiliation.group(), affiliation.user(), Set.of());
            }
        }
    }

    /**
     * Starts TNG2 from its stored deadline, and sends what is still owed.
     *
     * @param lost the priority call that the group had on its last node
     */
    public void resume(Identity id, Optional<PriorityCall> lost) {
        if (lost.isPresent() || groups.containsKey(id)) {
            in(id, GroupEmergencies::resume);
        }
        lost.ifPresent(call -> {
            ServedGroup group = served(id);
            group.mailbox().execute(() -> group.calls().resume(call));
        });
    }

    /** Has a group act on the directory as it is now. */
    public void documentChanged(Identity id) {
        find(id).ifPresent(ServedGroup::documentChanged);
    }

    /** Forgets a group if it is idle, and completes with whether it was. The caller holds back its requests meanwhile. */
    public CompletionStage<Boolean> giveUp(Identity id) {
        return find(id).map(group -> CompletableFuture.supplyAsync(() -> giveUp(id, group), group.mailbox()))
                .orElseGet(() -> CompletableFuture.completedFuture(true));
    }

    private boolean giveUp(Identity id, ServedGroup group) {
        if (!group.isIdle()) {
            return false;
        }
        groups.remove(id);
        group.affiliations().handOver();
        return true;
    }

    void resumeAll() {
        groups.keySet().forEach(group -> resume(group, Optional.empty()));
    }

    Optional<ServedGroup> find(Identity id) {
        return Optional.ofNullable(groups.get(id));
    }

    ServedGroup served(Identity id) {
        return groups.computeIfAbsent(id, factory);
    }

    void in(Identity id, Consumer<GroupEmergencies> task) {
        ServedGroup group = served(id);
        group.mailbox().execute(() -> task.accept(group.emergencies()));
    }
}
