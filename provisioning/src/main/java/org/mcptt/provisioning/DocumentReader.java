package org.mcptt.provisioning;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.Partner;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

/** Reads the users, groups and functional aliases of one YAML or JSON file. */
final class DocumentReader {
    /** The share of the work that is done once the text is parsed. */
    static final double PARSED = 0.6;

    private static final Vocabulary<String> TOP_KEYS = Vocabulary.of("key", "users", "groups", "functional-aliases");
    private static final Vocabulary<String> USER_KEYS = Vocabulary.of(
            "user key",
            "id",
            "name",
            "organisation",
            "allow",
            "barred-calls",
            "implicit-affiliations",
            "max-affiliations",
            "max-calls",
            "max-clients",
            "emergency-group",
            "imminent-peril-group",
            "alert-group",
            "private-call-list",
            "incoming-private-call-list",
            "max-private-calls",
            "emergency-private-recipient",
            "call-transfer-list",
            "remote-group-selection-list",
            "server",
            "server-psi");
    private static final Vocabulary<String> ALIAS_KEYS = Vocabulary.of(
            "functional alias key",
            "id",
            "name",
            "users",
            "max-activations",
            "take-over",
            "may-call",
            "may-be-called-by");
    private static final Vocabulary<String> GROUP_KEYS = Vocabulary.of(
            "group key",
            "id",
            "name",
            "type",
            "allow",
            "members",
            "disabled",
            "preconfigured-only",
            "max-participants",
            "minimum-to-start",
            "minimum-affiliated",
            "required-timeout",
            "proceed-without-required",
            "max-duration",
            "hang-time",
            "ends-with-initiator",
            "queueing",
            "audio-cut-in",
            "dual-floor",
            "max-talkers",
            "server",
            "server-psi");
    private static final Vocabulary<String> MEMBER_KEYS = Vocabulary.of(
            "member key",
            "id",
            "priority",
            "required",
            "receive-only",
            "may-initiate",
            "may-join",
            "affiliation-required",
            "multi-talker");
    private static final Vocabulary<GroupType> TYPES = Vocabulary.ofKeywords("group type", GroupType.values());
    private static final Vocabulary<UserPermission> USER_PERMISSIONS =
            Vocabulary.ofKeywords("user permission", UserPermission.values());
    private static final Vocabulary<GroupPermission> GROUP_PERMISSIONS =
            Vocabulary.ofKeywords("group permission", GroupPermission.values());
    private static final String PERMISSION_PREFIX = "allow-";

    private final Merger merger;
    private final UniqueIds ids = new UniqueIds();

    DocumentReader(Merger merger) {
        this.merger = merger;
    }

    static boolean isKeyOfUserOrMember(String word) {
        return USER_KEYS.find(word).isPresent() || MEMBER_KEYS.find(word).isPresent();
    }

    void read(Node document) {
        if (!(document instanceof Node.Mapping)) {
            throw Values.expected("the file", "a document with the keys \"users\" and \"groups\"", document);
        }
        Fields top = new Fields("the file", document, TOP_KEYS);
        List<Node> users = top.list("users");
        List<Node> groups = top.list("groups");
        List<Node> aliases = top.list("functional-aliases");
        LongConsumer progress = merger.reading().pass(PARSED, 1, (long) users.size() + groups.size() + aliases.size());
        long done = 0;
        for (Node user : users) {
            user(user);
            progress.accept(++done);
        }
        for (Node group : groups) {
            group(group);
            progress.accept(++done);
        }
        aliases.forEach(this::alias);
    }

    private void user(Node node) {
        Fields fields = new Fields("a user", withId(node), USER_KEYS);
        Node id = fields.require("id");
        merger.define(
                id.place(),
                new User(
                        ids.add(id),
                        fields.name("name"),
                        fields.name("organisation"),
                        keywords(fields, "allow", USER_PERMISSIONS, UserPermission.values()),
                        keywords(fields, "barred-calls", TYPES, GroupType.values()),
                        fields.list("implicit-affiliations").stream()
                                .map(entry -> groupOfUser("implicit-affiliations", entry))
                                .distinct()
                                .toList(),
                        fields.number("max-affiliations", 1, Limits.COUNT),
                        fields.number("max-calls", 1, Limits.COUNT),
                        fields.number("max-clients", 1, Limits.COUNT),
                        new DedicatedGroups(
                                dedicated(fields, "emergency-group"),
                                dedicated(fields, "imminent-peril-group"),
                                dedicated(fields, "alert-group")),
                        privateCalls(fields),
                        server(fields)));
    }

    private static Optional<Partner> server(Fields fields) {
        Optional<Identity> psi = fields.find("server-psi").map(node -> Values.identity("server-psi", node));
        if (psi.isPresent() && fields.find("server").isEmpty()) {
            throw fields.require("server-psi").place().error("server-psi needs the key \"server\" beside it");
        }
        return fields.find("server").map(node -> new Partner(Values.nextHop("server", node), psi));
    }

    private PrivateCallRules privateCalls(Fields fields) {
        return new PrivateCallRules(
                identities(fields, "private-call-list", merger::mentionCallee),
                identities(fields, "incoming-private-call-list", merger::mentionUser),
                fields.number("max-private-calls", 1, Limits.COUNT),
                fields.find("emergency-private-recipient")
                        .map(node -> mention("emergency-private-recipient", node, merger::mentionUser)),
                identities(fields, "call-transfer-list", merger::mentionCallee),
                identities(fields, "remote-group-selection-list", merger::mentionUser));
    }

    private void alias(Node node) {
        Fields fields = new Fields("a functional alias", node, ALIAS_KEYS);
        Node id = fields.require("id");
        Identity identity = ids.add(id);
        if (!fields.mentions("users")) {
            throw fields.missing("users");
        }
        merger.define(
                id.place(),
                new FunctionalAlias(
                        identity,
                        fields.name("name"),
                        identities(fields, "users", merger::mentionUser),
                        fields.number("max-activations", 1, Limits.COUNT).orElse(1),
                        fields.flag("take-over", false),
                        identities(fields, "may-call", merger::mentionAlias),
                        identities(fields, "may-be-called-by", merger::mentionAlias)));
    }

    private static Set<Identity> identities(Fields fields, String key, BiConsumer<Place, Identity> mentions) {
        List<Node> entries = fields.list(key);
        if (entries.size() > Limits.LISTED_IDS) {
            throw entries.get(Limits.LISTED_IDS)
                    .place()
                    .error(key + " has more than " + Limits.LISTED_IDS + " entries");
        }
        return entries.stream().map(entry -> mention(key, entry, mentions)).collect(Collectors.toSet());
    }

    private static Identity mention(String key, Node node, BiConsumer<Place, Identity> mentions) {
        Identity id = Values.identity(key, node);
        mentions.accept(node.place(), id);
        return id;
    }

    private Optional<Identity> dedicated(Fields fields, String key) {
        return fields.find(key).map(node -> groupOfUser(key, node));
    }

    private Identity groupOfUser(String key, Node node) {
        return mention(key, node, merger::mentionGroupOfUser);
    }

    private void group(Node node) {
        Fields fields = new Fields("a group", node, GROUP_KEYS);
        Node id = fields.require("id");
        Identity identity = ids.add(id);
        Node typeName = fields.require("type");
        GroupType type = TYPES.get(typeName.place(), Values.scalar("type", typeName));
        if (!fields.mentions("members") && fields.find("server").isEmpty()) {
            throw fields.missing("members");
        }
        UniqueIds memberIds = new UniqueIds();
        merger.define(
                id.place(),
                new Group(
                        identity,
                        fields.name("name"),
                        type,
                        keywords(fields, "allow", GROUP_PERMISSIONS, GroupPermission.values()),
                        Group.byId(fields.list("members").stream()
                                .map(entry -> member(entry, memberIds))
                                .toList()),
                        fields.flag("disabled", false),
                        fields.flag("preconfigured-only", false),
                        policy(fields, type),
                        server(fields)));
    }

    private Member member(Node node, UniqueIds memberIds) {
        Fields fields = new Fields("a member", withId(node), MEMBER_KEYS);
        Node id = fields.require("id");
        Member defaults = Member.of(memberIds.add(id));
        merger.mentionMember(id.place(), defaults.id());
        return new Member(
                defaults.id(),
                fields.number("priority", 0, Limits.PRIORITY).orElse(defaults.priority()),
                fields.flag("required", defaults.required()),
                fields.flag("receive-only", defaults.receiveOnly()),
                fields.flag("may-initiate", defaults.mayInitiate()),
                fields.flag("may-join", defaults.mayJoin()),
                fields.flag("affiliation-required", defaults.affiliationRequired()),
                fields.flag("multi-talker", defaults.multiTalker()));
    }

    private static CallPolicy policy(Fields fields, GroupType type) {
        CallPolicy defaults = CallPolicy.DEFAULT;
        CallPolicy policy = new CallPolicy(
                fields.number("max-participants", 1, Limits.COUNT),
                fields.number("minimum-to-start", 0, Limits.COUNT).orElse(defaults.minimumToStart()),
                fields.number("minimum-affiliated", 0, Limits.COUNT).orElse(defaults.minimumAffiliated()),
                fields.duration("required-timeout").orElse(defaults.requiredTimeout()),
                fields.flag("proceed-without-required", defaults.proceedWithoutRequired()),
                fields.duration("max-duration"),
                fields.duration("hang-time"),
                fields.flag("ends-with-initiator", defaults.endsWithInitiator()),
                fields.flag("queueing", defaults.queueing()),
                fields.flag("audio-cut-in", defaults.audioCutIn()),
                fields.flag("dual-floor", defaults.dualFloor()),
                fields.number("max-talkers", 1, Limits.TALKERS).orElse(defaults.maxTalkers()));
        PolicyCheck.require(policy, type, key -> fields.require(key).place());
        return policy;
    }

    /** A bare URI is short for an entry with only an id. */
    private static Node withId(Node node) {
        return node instanceof Node.Scalar
                ? new Node.Mapping(node.place(), List.of(new Node.Scalar(node.place(), "id"), node))
                : node;
    }

    private static <K> Set<K> keywords(Fields fields, String key, Vocabulary<K> vocabulary, K[] all) {
        Set<K> found = new HashSet<>();
        for (Node item : fields.list(key)) {
            String word = Values.scalar(key, item);
            if (word.equalsIgnoreCase("all")) {
                Collections.addAll(found, all);
            } else {
                boolean prefixed = key.equals("allow") && word.startsWith(PERMISSION_PREFIX);
                found.add(vocabulary.get(item.place(), prefixed ? word.substring(PERMISSION_PREFIX.length()) : word));
            }
        }
        return found;
    }
}
