package org.mcptt.domain.directory;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.protocol.Identity;

/**
 * A group document.
 *
 * @param name empty if not given
 * @param members by MCPTT ID, in the order of the member list
 * @param disabled on-network-disabled
 * @param preconfiguredOnly preconfigured-group-use-only
 * @param server the partner that owns the group
 */
public record Group(
        Identity id,
        String name,
        GroupType type,
        Set<GroupPermission> allow,
        Map<Identity, Member> members,
        boolean disabled,
        boolean preconfiguredOnly,
        CallPolicy policy,
        Optional<Partner> server) {

    public Group {
        allow = Set.copyOf(allow);
        members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
    }

    /** One that names no server. */
    public Group(
            Identity id,
            String name,
            GroupType type,
            Set<GroupPermission> allow,
            Map<Identity, Member> members,
            boolean disabled,
            boolean preconfiguredOnly,
            CallPolicy policy) {
        this(id, name, type, allow, members, disabled, preconfiguredOnly, policy, Optional.empty());
    }

    /** A group with every default. */
    public static Group of(Identity id, GroupType type, List<Member> members) {
        return new Group(id, "", type, Set.of(), byId(members), false, false, CallPolicy.DEFAULT);
    }

    public static Map<Identity, Member> byId(List<Member> members) {
        Map<Identity, Member> map = new LinkedHashMap<>();
        members.forEach(member -> map.put(member.id(), member));
        return map;
    }

    public Optional<Member> member(Identity user) {
        return Optional.ofNullable(members.get(user));
    }

    /** The same, naming no server. */
    public Group withoutServer() {
        return new Group(id, name, type, allow, members, disabled, preconfiguredOnly, policy);
    }

    public Group withMembers(Map<Identity, Member> others) {
        return new Group(id, name, type, allow, others, disabled, preconfiguredOnly, policy, server);
    }

    /** The order of the members counts, which it does not for equals. */
    public boolean isSameAs(Group other) {
        return equals(other) && List.copyOf(members.keySet()).equals(List.copyOf(other.members.keySet()));
    }
}
