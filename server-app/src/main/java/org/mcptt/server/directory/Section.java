package org.mcptt.server.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.provisioning.Provisioning;
import org.mcptt.provisioning.ProvisioningJson;
import org.mcptt.provisioning.ProvisioningReader;

/** The three kinds of entry, under their names in the provisioning format. */
public enum Section implements Keyword {
    USERS("user"),
    GROUPS("group"),
    FUNCTIONAL_ALIASES("functional alias");

    private static final int MAX_NAMED = 10;

    private final String noun;

    Section(String noun) {
        this.noun = noun;
    }

    public String noun() {
        return noun;
    }

    public Optional<ObjectNode> entry(Identity id, Directory directory) {
        return switch (this) {
            case USERS -> directory.user(id).map(ProvisioningJson::user);
            case GROUPS -> directory.group(id).map(ProvisioningJson::group);
            case FUNCTIONAL_ALIASES -> directory.alias(id).map(ProvisioningJson::alias);
        };
    }

    /** Unlike a file, a group that is sent alone makes no user of an unknown member: that is a typing error. */
    public DirectoryChange read(Identity id, byte[] json, Directory directory) {
        Provisioning given = ProvisioningReader.entry(keyword(), id, json, directory);
        given.users().stream()
                .map(User::id)
                .filter(user -> !user.equals(id))
                .findFirst()
                .ifPresent(user -> {
                    throw new MalformedException("There is no user " + user + ". Add the user first.");
                });
        return new DirectoryChange(given.users(), given.groups(), given.aliases(), Set.of());
    }

    /** For the audit log: how a change that is yet to be made alters the first few entries that are there. Empty if it only adds. */
    public static String describe(DirectoryChange change, Directory before) {
        List<String> altered = Stream.of(
                        GROUPS.describe(change.groups(), Group::id, ProvisioningJson::group, before),
                        USERS.describe(change.users(), User::id, ProvisioningJson::user, before),
                        FUNCTIONAL_ALIASES.describe(
                                change.aliases(), FunctionalAlias::id, ProvisioningJson::alias, before))
                .flatMap(lines -> lines)
                .limit(MAX_NAMED)
                .toList();
        return String.join(". ", altered);
    }

    private <T> Stream<String> describe(
            List<T> entries, Function<T, Identity> id, Function<T, ObjectNode> json, Directory before) {
        return entries.stream()
                .filter(entry -> entry(id.apply(entry), before).isPresent())
                .limit(MAX_NAMED)
                .map(entry -> describe(id.apply(entry), entry(id.apply(entry), before), json.apply(entry)));
    }

    /** For the audit log: each key that differs, and how. */
    public String describe(Identity id, Optional<ObjectNode> before, ObjectNode after) {
        ObjectNode old = before.orElseGet(JsonNodeFactory.instance::objectNode);
        String differences = Stream.concat(old.propertyStream(), after.propertyStream())
                .map(Map.Entry::getKey)
                .distinct()
                .filter(key -> !key.equals("id") && !old.path(key).equals(after.path(key)))
                .map(key -> key + " " + difference(old.path(key), after.path(key)))
                .collect(Collectors.joining("; "));
        return (before.isPresent() ? "changed the " : "added the ") + noun + " " + id + ": "
                + (differences.isEmpty() ? "no difference" : differences);
    }

    private static String difference(JsonNode before, JsonNode after) {
        if (!before.isArray() && !after.isArray()) {
            return (before.isMissingNode() ? "" : before + " ") + "to "
                    + (after.isMissingNode() ? "its default" : after);
        }
        Map<String, JsonNode> old = items(before);
        Map<String, JsonNode> now = items(after);
        List<String> changes = Stream.concat(
                        old.keySet().stream()
                                .filter(item -> !now.containsKey(item))
                                .map("-"::concat),
                        now.keySet().stream()
                                .filter(item -> !Objects.equals(old.get(item), now.get(item)))
                                .map(item -> (old.containsKey(item) ? "~" : "+") + item))
                .toList();
        return changes.isEmpty()
                ? (now.isEmpty() ? "none" : "in another order")
                : String.join(" ", changes.subList(0, Math.min(MAX_NAMED, changes.size())))
                        + (changes.size() > MAX_NAMED ? " and " + (changes.size() - MAX_NAMED) + " more" : "");
    }

    private static Map<String, JsonNode> items(JsonNode list) {
        Map<String, JsonNode> items = new LinkedHashMap<>();
        list.forEach(item -> items.put((item.isObject() ? item.path("id") : item).asText(), item));
        return items;
    }
}
