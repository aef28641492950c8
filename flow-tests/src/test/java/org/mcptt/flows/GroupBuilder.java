package org.mcptt.flows;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.protocol.Identity;

/** Writes a group document, one departure from the defaults at a time. */
final class GroupBuilder {
    Set<GroupPermission> allow = Set.of();
    boolean disabled;
    boolean preconfigured;
    OptionalInt maxParticipants = OptionalInt.empty();
    int minimumToStart = 1;
    int minimumAffiliated;
    boolean proceedWithoutRequired = true;
    Optional<Duration> maxDuration = Optional.empty();
    boolean endsWithInitiator;
    final Set<Radio> required = new HashSet<>();
    final Set<Radio> mayNotInitiate = new HashSet<>();
    final Set<Radio> mayNotJoin = new HashSet<>();
    final Set<Radio> mustBeAffiliated = new HashSet<>();
    private final Directory directory;
    private final Identity id;
    private final GroupType type;
    private final List<Radio> members;

    GroupBuilder(Directory directory, Identity id, GroupType type, Radio... members) {
        this.directory = directory;
        this.id = id;
        this.type = type;
        this.members = List.of(members);
    }

    Identity provision() {
        return provision(group -> {});
    }

    /** TNG1 is 5 seconds. */
    Identity provision(Consumer<GroupBuilder> change) {
        change.accept(this);
        List<Member> list = members.stream()
                .map(radio -> new Member(
                        radio.user,
                        0,
                        required.contains(radio),
                        false,
                        !mayNotInitiate.contains(radio),
                        !mayNotJoin.contains(radio),
                        mustBeAffiliated.contains(radio)))
                .toList();
        CallPolicy policy = new CallPolicy(
                maxParticipants,
                minimumToStart,
                minimumAffiliated,
                Duration.ofSeconds(5),
                proceedWithoutRequired,
                maxDuration,
                Optional.empty(),
                endsWithInitiator,
                true,
                false);
        directory.put(new Group(id, "", type, allow, Group.byId(list), disabled, preconfigured, policy));
        return id;
    }
}
