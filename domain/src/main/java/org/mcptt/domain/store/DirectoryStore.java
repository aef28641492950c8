package org.mcptt.domain.store;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/** Users, groups and the definitions of functional aliases. */
public interface DirectoryStore {
    List<User> loadUsers();

    List<Group> loadGroups();

    List<FunctionalAlias> loadAliases();

    /** Adds or replaces these, all or nothing. */
    CompletionStage<Void> save(List<User> users, List<Group> groups, List<FunctionalAlias> aliases);

    default CompletionStage<Void> save(List<User> users, List<Group> groups) {
        return save(users, groups, List.of());
    }

    /** Makes a change, all or nothing. */
    default CompletionStage<Void> apply(DirectoryChange change) {
        return change.removed().isEmpty()
                ? save(change.users(), change.groups(), change.aliases())
                : CompletableFuture.failedFuture(new UnsupportedOperationException("this store removes nothing"));
    }

    /** At least the entries with these IDs, as far as they are stored. It blocks. */
    default DirectoryChange load(Set<Identity> ids) {
        return loadAll();
    }

    default DirectoryChange loadAll() {
        return new DirectoryChange(loadUsers(), loadGroups(), loadAliases(), Set.of());
    }
}
