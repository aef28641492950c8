package org.mcptt.provisioning;

import java.util.List;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;

/** The users and groups that a set of files adds or updates. */
public record Provisioning(List<User> users, List<Group> groups) {
    public Provisioning {
        users = List.copyOf(users);
        groups = List.copyOf(groups);
    }
}
