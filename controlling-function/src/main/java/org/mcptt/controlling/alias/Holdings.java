package org.mcptt.controlling.alias;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.protocol.Identity;

/** Who holds which alias. It is changed in one mailbox, and any thread may ask for the holders. */
final class Holdings {
    /** The earliest activation first. */
    private final Map<Identity, List<AliasStore.Activation>> byAlias = new ConcurrentHashMap<>();

    private final Map<Identity, Set<AliasStore.Activation>> byUser = new HashMap<>();

    static List<Identity> usersOf(List<AliasStore.Activation> activations) {
        return activations.stream().map(AliasStore.Activation::user).distinct().toList();
    }

    List<AliasStore.Activation> ofAlias(Identity alias) {
        return byAlias.getOrDefault(alias, List.of());
    }

    Set<AliasStore.Activation> ofUser(Identity user) {
        return byUser.getOrDefault(user, Set.of());
    }

    /** Returns the users for whom that has changed something. */
    Set<Identity> replace(Identity alias, List<AliasStore.Activation> activations) {
        Set<AliasStore.Activation> lost = new HashSet<>(ofAlias(alias));
        byAlias.compute(alias, (same, before) -> activations.isEmpty() ? null : List.copyOf(activations));
        Set<Identity> users = new HashSet<>();
        for (AliasStore.Activation activation : activations) {
            if (!lost.remove(activation)) {
                byUser.computeIfAbsent(activation.user(), user -> new LinkedHashSet<>())
                        .add(activation);
                users.add(activation.user());
            }
        }
        for (AliasStore.Activation activation : lost) {
            byUser.computeIfPresent(
                    activation.user(), (user, held) -> held.remove(activation) && held.isEmpty() ? null : held);
            users.add(activation.user());
        }
        return users;
    }
}
