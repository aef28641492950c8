package org.mcptt.controlling.alias;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.session.AliasChange;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;

/** Judges one request against the aliases' definitions and their holders. It changes nothing. */
final class AliasPlan {
    private final AliasChange request;
    private final Holdings holdings;
    private final Map<Identity, List<AliasStore.Activation>> changes = new LinkedHashMap<>();
    private final List<Identity> offers = new ArrayList<>();

    /** Throws the refusal of a request that names an alias which the user may not have. */
    AliasPlan(AliasChange request, Directory directory, Holdings holdings) {
        this.request = request;
        this.holdings = holdings;
        for (AliasStore.Activation held : holdings.ofUser(request.user())) {
            if (held.client().equals(request.client()) && isGivenUp(held.alias())) {
                changes.put(
                        held.alias(),
                        holdings.ofAlias(held.alias()).stream()
                                .filter(other -> !other.equals(held))
                                .toList());
            }
        }
        if (request.kind() != AliasChange.Kind.GIVE_UP) {
            request.aliases()
                    .forEach(id -> activate(directory
                            .alias(id)
                            .filter(alias -> alias.users().contains(request.user()))
                            .orElseThrow(() -> new RefusedException(
                                    WarningCode.NO_ALIAS_CHANGE.refusal().explained("the user may not hold " + id)))));
        }
    }

    /** The new activations of each alias that changes. */
    Map<Identity, List<AliasStore.Activation>> changes() {
        return changes;
    }

    /** The aliases that are full, but that the user could take over. */
    List<Identity> offers() {
        return offers;
    }

    private boolean isGivenUp(Identity alias) {
        boolean listed = request.aliases().contains(alias);
        return request.kind() == AliasChange.Kind.GIVE_UP
                ? listed || request.aliases().isEmpty()
                : !listed;
    }

    private void activate(FunctionalAlias alias) {
        AliasStore.Activation wanted = new AliasStore.Activation(alias.id(), request.user(), request.client());
        List<AliasStore.Activation> activations = new ArrayList<>(holdings.ofAlias(alias.id()));
        List<Identity> holders = Holdings.usersOf(activations);
        if (activations.contains(wanted)) {
            return;
        }
        if (!holders.contains(request.user()) && holders.size() >= alias.maxActivations()) {
            if (!alias.takeOver()) {
                return;
            }
            if (request.kind() != AliasChange.Kind.TAKE_OVER) {
                offers.add(alias.id());
                return;
            }
            activations.removeIf(activation -> activation.user().equals(holders.get(0)));
        }
        activations.add(wanted);
        changes.put(alias.id(), activations);
    }
}
