package org.mcptt.domain.store;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;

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
}
