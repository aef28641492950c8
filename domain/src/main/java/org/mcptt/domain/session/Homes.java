package org.mcptt.domain.session;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.directory.Partner;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/**
 * Which server has each user and each group.
 *
 * @param controlling the owner of the groups that name none, and of private calls and functional aliases
 * @param participating the server of the users that name none
 */
public record Homes(
        Directory directory,
        ServiceIdentities identities,
        Role role,
        Optional<Partner> controlling,
        Optional<Partner> participating) {
    /** The functions that this server has. */
    public enum Role implements Keyword {
        BOTH,
        PARTICIPATING,
        CONTROLLING
    }

    /** For a server with both functions, which has all that names no other. */
    public static Homes both(Directory directory, ServiceIdentities identities) {
        return new Homes(directory, identities, Role.BOTH, Optional.empty(), Optional.empty());
    }

    public boolean controls() {
        return role != Role.PARTICIPATING;
    }

    public boolean participates() {
        return role != Role.CONTROLLING;
    }

    /** Absent for a group of this server's, and for one that has no owner. */
    public Optional<Partner> ofGroup(Identity group) {
        return directory
                .group(group)
                .flatMap(Group::server)
                .filter(this::isOther)
                .or(() -> controlling);
    }

    /** Absent for a user of this server's, and for one that has no server. */
    public Optional<Partner> ofUser(Identity user) {
        return directory.user(user).flatMap(User::server).filter(this::isOther).or(() -> participating);
    }

    /** For a document that the directory need not have. */
    public Optional<Partner> ofGroup(Group group) {
        return group.server().filter(this::isOther).or(() -> controlling);
    }

    public Optional<Partner> ofUser(User user) {
        return user.server().filter(this::isOther).or(() -> participating);
    }

    public boolean owns(Identity group) {
        return controls() && ofGroup(group).isEmpty();
    }

    public boolean owns(Group group) {
        return controls() && ofGroup(group).isEmpty();
    }

    public boolean serves(Identity user) {
        return participates() && ofUser(user).isEmpty();
    }

    /** The other servers that own groups. */
    public Set<Partner> owners() {
        return others(controlling, directory.groups().stream().map(Group::server));
    }

    /** The other servers that serve users. */
    public Set<Partner> servers() {
        return others(participating, directory.users().stream().map(User::server));
    }

    private Set<Partner> others(Optional<Partner> byDefault, Stream<Optional<Partner>> named) {
        return Stream.concat(
                        byDefault.stream(),
                        named.flatMap(Optional::stream).distinct().filter(this::isOther))
                .collect(Collectors.toSet());
    }

    private boolean isOther(Partner partner) {
        return !partner.isAt(identities.hostPort());
    }
}
