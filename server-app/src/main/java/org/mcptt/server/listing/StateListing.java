package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.participating.preestablished.UserSessions;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.server.Everywhere;

/** All that is going on with one user, or in one group. */
public final class StateListing {
    private static final String SESSIONS = "sessions";

    private final Directory directory;
    private final DirectoryListing listing;
    private final Function<Identity, Map<Identity, Set<ClientId>>> affiliationsToGroup;
    private final Function<Identity, List<Identity>> holdersOfAlias;
    private final Everywhere everywhere;

    public StateListing(
            Directory directory,
            DirectoryListing listing,
            Function<Identity, Map<Identity, Set<ClientId>>> affiliationsToGroup,
            Function<Identity, List<Identity>> holdersOfAlias,
            Function<Identity, CompletionStage<List<UserSessions.Listed>>> sessionsOfUser,
            Everywhere everywhere) {
        this.directory = directory;
        this.listing = listing;
        this.affiliationsToGroup = affiliationsToGroup;
        this.holdersOfAlias = holdersOfAlias;
        this.everywhere = everywhere;
        everywhere.answer(SESSIONS, user -> {
            ArrayNode list = JsonNodeFactory.instance.arrayNode();
            Answers.await(sessionsOfUser.apply(Identity.of(user.asText())))
                    .forEach(session -> list.addObject()
                            .put("id", session.id().toString())
                            .put("client", Objects.toString(session.client(), null))
                            .put("state", session.state()));
            return list;
        });
    }

    public ObjectNode of(User user) {
        ObjectNode item = listing.user(user).retain("id", "name", "organisation", "clients", "affiliations");
        Set<String> affiliated =
                item.get("affiliations").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
        ArrayNode groups = item.putArray("groups");
        directory
                .groupsAfter(Optional.empty())
                .filter(group -> group.members().containsKey(user.id()))
                .forEach(group -> groups.addObject()
                        .put("id", group.id().toString())
                        .put("name", group.name())
                        .put("affiliated", affiliated.contains(group.id().toString())));
        DirectoryListing.addSorted(
                item.putArray("aliases"),
                directory.aliases().stream()
                        .map(FunctionalAlias::id)
                        .filter(alias -> holdersOfAlias.apply(alias).contains(user.id())));
        ArrayNode sessions = item.putArray(SESSIONS);
        everywhere.ask(SESSIONS, item.get("id")).forEach(ofNode -> ofNode.forEach(sessions::add));
        return item;
    }

    public ObjectNode of(Group group) {
        Map<Identity, Set<ClientId>> affiliated = affiliationsToGroup.apply(group.id());
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("id", group.id().toString())
                .put("name", group.name());
        ArrayNode members = item.putArray("members");
        for (Identity member : group.members().keySet()) {
            DirectoryListing.addSorted(
                    members.addObject()
                            .put("id", member.toString())
                            .put("name", directory.profile(member).name())
                            .putArray("clients"),
                    affiliated.getOrDefault(member, Set.of()).stream());
        }
        return item;
    }
}
