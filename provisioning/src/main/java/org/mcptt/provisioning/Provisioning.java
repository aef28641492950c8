package org.mcptt.provisioning;

import java.util.List;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;

/** The users, groups and functional aliases that a set of files adds or updates. */
public record Provisioning(List<User> users, List<Group> groups, List<FunctionalAlias> aliases) {
    public Provisioning {
        users = List.copyOf(users);
        groups = List.copyOf(groups);
        aliases = List.copyOf(aliases);
    }

    public Provisioning(List<User> users, List<Group> groups) {
        this(users, groups, List.of());
    }
}
