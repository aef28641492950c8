package org.mcptt.domain.store;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;

/** Users and groups. */
public interface DirectoryStore {
    List<User> loadUsers();

    List<Group> loadGroups();

    /** Adds or replaces these, all or nothing. */
    CompletionStage<Void> save(List<User> users, List<Group> groups);
}
