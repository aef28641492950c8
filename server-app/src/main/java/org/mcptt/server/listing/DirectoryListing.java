package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.LoggedOnClient;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.provisioning.ProvisioningJson;

/** Users and groups by ID, in the provisioning format, with who is logged on and affiliated now. */
public final class DirectoryListing {
    private final Directory directory;
    private final Function<Identity, CompletionStage<List<LoggedOnClient>>> clientsOfUser;
    private final Function<Identity, Map<Identity, Set<ClientId>>> affiliationsToGroup;
    private final Predicate<Identity> loggedOn;

    public DirectoryListing(
            Directory directory,
            Function<Identity, CompletionStage<List<LoggedOnClient>>> clientsOfUser,
            Function<Identity, Map<Identity, Set<ClientId>>> affiliationsToGroup) {
        this(
                directory,
                clientsOfUser,
                affiliationsToGroup,
                user -> !Answers.await(clientsOfUser.apply(user)).isEmpty());
    }

    public DirectoryListing(
            Directory directory,
            Function<Identity, CompletionStage<List<LoggedOnClient>>> clientsOfUser,
            Function<Identity, Map<Identity, Set<ClientId>>> affiliationsToGroup,
            Predicate<Identity> loggedOn) {
        this.loggedOn = loggedOn;
        this.directory = directory;
        this.clientsOfUser = clientsOfUser;
        this.affiliationsToGroup = affiliationsToGroup;
    }

    public Page users(PageRequest request) {
        return users(Search.ALL, Optional.empty(), Optional.empty(), request);
    }

    /** Those who are found, are members of the group, and are logged on or not, as far as each is given. */
    public Page users(Search search, Optional<Identity> group, Optional<Boolean> on, PageRequest request) {
        return Page.byId(
                directory::usersAfter,
                user -> group.map(id -> directory.isMember(id, user.id())).orElse(true)
                        && on.map(wanted -> loggedOn.test(user.id()) == wanted).orElse(true)
                        && search.finds(user.id(), user.name(), user.organisation()),
                User::id,
                request,
                this::user);
    }

    public Page groups(PageRequest request) {
        return groups(Search.ALL, Optional.empty(), false, request);
    }

    /** A brief group has counts in place of its two lists. */
    public Page groups(Search search, Optional<Identity> member, boolean brief, PageRequest request) {
        return Page.byId(
                directory::groupsAfter,
                group -> member.map(group.members()::containsKey).orElse(true)
                        && search.finds(group.id(), group.name(), ""),
                Group::id,
                request,
                brief ? this::brief : this::group);
    }

    private ObjectNode brief(Group group) {
        ObjectNode item = ProvisioningJson.group(group.withMembers(Map.of()));
        item.remove("members");
        return item.put("member-count", group.members().size())
                .put("affiliated-count", affiliationsToGroup.apply(group.id()).size());
    }

    ObjectNode user(User user) {
        List<LoggedOnClient> clients = Answers.await(clientsOfUser.apply(user.id()));
        ObjectNode item = ProvisioningJson.user(user);
        ArrayNode list = item.putArray("clients");
        clients.forEach(client -> describe(client, list.addObject()));
        addSorted(item.putArray("affiliations"), clients.stream().flatMap(client -> client.groups().stream()));
        return item;
    }

    private ObjectNode group(Group group) {
        ObjectNode item = ProvisioningJson.group(group);
        ArrayNode list = item.putArray("affiliations");
        new TreeMap<>(affiliationsToGroup.apply(group.id()))
                .forEach((user, clients) ->
                        addSorted(list.addObject().put("user", user.toString()).putArray("clients"), clients.stream()));
        return item;
    }

    private static void describe(LoggedOnClient loggedOn, ObjectNode item) {
        Authorisation client = loggedOn.authorisation();
        Authorisation.Settings settings = client.settings();
        AnswerMode mode = settings == null ? null : settings.answerMode();
        item.put("id", client.client().value())
                .put("public-identity", client.publicIdentity().toString())
                .put("direct", client.isDirect())
                .put("since", Times.text(client.since()))
                .put("registered-until", Times.text(client.registeredUntil()))
                .put("answer-mode", mode == null ? null : mode.name().toLowerCase(Locale.ROOT));
        addSorted(item.putArray("affiliations"), loggedOn.groups().stream());
    }

    static void addSorted(ArrayNode list, Stream<?> ids) {
        ids.map(String::valueOf).distinct().sorted().forEach(list::add);
    }
}
