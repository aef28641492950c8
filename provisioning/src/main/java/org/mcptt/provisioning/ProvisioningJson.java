package org.mcptt.provisioning;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.Partner;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

/** Writes the provisioning format: the common keys always, the others where they are not default. */
public final class ProvisioningJson {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private ProvisioningJson() {}

    /** One document, with every entry sorted by ID and no line feed at its end. */
    public static String write(Provisioning provisioning) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = MAPPER.createGenerator(text)) {
            json.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                            .withArrayEmptySeparator(""))
                    .withObjectIndenter(new DefaultIndenter("  ", "\n")));
            json.writeStartObject();
            json.writeArrayFieldStart("users");
            for (User user : sorted(provisioning.users(), User::id)) {
                json.writeTree(briefUser(user));
            }
            json.writeEndArray();
            json.writeArrayFieldStart("groups");
            for (Group group : sorted(provisioning.groups(), Group::id)) {
                json.writeTree(group(group, sorted(group.members().values(), Member::id)));
            }
            json.writeEndArray();
            if (!provisioning.aliases().isEmpty()) {
                json.writeArrayFieldStart("functional-aliases");
                for (FunctionalAlias alias : sorted(provisioning.aliases(), FunctionalAlias::id)) {
                    json.writeTree(alias(alias));
                }
                json.writeEndArray();
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** With "all" in place of a list of every permission. */
    static ObjectNode briefUser(User user) {
        return user.allow().size() == UserPermission.values().length
                ? user(user).put("allow", "all")
                : user(user);
    }

    public static ObjectNode user(User user) {
        ObjectNode node = entry(user.id()).put("name", user.name()).put("organisation", user.organisation());
        keywords(node.putArray("allow"), user.allow());
        if (!user.barredCalls().isEmpty()) {
            keywords(node.putArray("barred-calls"), user.barredCalls());
        }
        if (!user.implicitAffiliations().isEmpty()) {
            ArrayNode groups = node.putArray("implicit-affiliations");
            user.implicitAffiliations().forEach(group -> groups.add(group.toString()));
        }
        user.maxAffiliations().ifPresent(max -> node.put("max-affiliations", max));
        user.maxCalls().ifPresent(max -> node.put("max-calls", max));
        user.maxClients().ifPresent(max -> node.put("max-clients", max));
        DedicatedGroups dedicated = user.dedicatedGroups();
        dedicated.emergencyCall().ifPresent(group -> node.put("emergency-group", group.toString()));
        dedicated.imminentPerilCall().ifPresent(group -> node.put("imminent-peril-group", group.toString()));
        dedicated.emergencyAlert().ifPresent(group -> node.put("alert-group", group.toString()));
        PrivateCallRules rules = user.privateCalls();
        identities(node, "private-call-list", rules.callable());
        identities(node, "incoming-private-call-list", rules.callers());
        rules.maxCalls().ifPresent(max -> node.put("max-private-calls", max));
        rules.emergencyRecipient().ifPresent(id -> node.put("emergency-private-recipient", id.toString()));
        identities(node, "call-transfer-list", rules.transferTargets());
        identities(node, "remote-group-selection-list", rules.remoteGroupSelection());
        user.server().ifPresent(partner -> server(node, partner));
        return node;
    }

    public static ObjectNode alias(FunctionalAlias alias) {
        ObjectNode node = entry(alias.id()).put("name", alias.name());
        addSorted(node.putArray("users"), alias.users());
        node.put("max-activations", alias.maxActivations()).put("take-over", alias.takeOver());
        identities(node, "may-call", alias.callable());
        identities(node, "may-be-called-by", alias.callers());
        return node;
    }

    /** The members are in the order of the member list. */
    public static ObjectNode group(Group group) {
        return group(group, group.members().values());
    }

    private static ObjectNode group(Group group, Collection<Member> members) {
        ObjectNode node = entry(group.id())
                .put("name", group.name())
                .put("type", group.type().keyword());
        keywords(node.putArray("allow"), group.allow());
        flag(node, "disabled", group.disabled(), false);
        flag(node, "preconfigured-only", group.preconfiguredOnly(), false);
        policy(node, group.policy());
        group.server().ifPresent(partner -> server(node, partner));
        ArrayNode list = node.putArray("members");
        members.forEach(member -> list.add(member(member)));
        return node;
    }

    private static void server(ObjectNode node, Partner partner) {
        node.put("server", partner.uri());
        partner.psi().ifPresent(psi -> node.put("server-psi", psi.toString()));
    }

    private static void policy(ObjectNode node, CallPolicy policy) {
        CallPolicy defaults = CallPolicy.DEFAULT;
        policy.maxParticipants().ifPresent(max -> node.put("max-participants", max));
        if (policy.minimumToStart() != defaults.minimumToStart()) {
            node.put("minimum-to-start", policy.minimumToStart());
        }
        if (policy.minimumAffiliated() != defaults.minimumAffiliated()) {
            node.put("minimum-affiliated", policy.minimumAffiliated());
        }
        if (!policy.requiredTimeout().equals(defaults.requiredTimeout())) {
            node.put("required-timeout", text(policy.requiredTimeout()));
        }
        flag(node, "proceed-without-required", policy.proceedWithoutRequired(), defaults.proceedWithoutRequired());
        policy.maxDuration().ifPresent(time -> node.put("max-duration", text(time)));
        policy.hangTime().ifPresent(time -> node.put("hang-time", text(time)));
        flag(node, "ends-with-initiator", policy.endsWithInitiator(), defaults.endsWithInitiator());
        flag(node, "queueing", policy.queueing(), defaults.queueing());
        flag(node, "audio-cut-in", policy.audioCutIn(), defaults.audioCutIn());
        flag(node, "dual-floor", policy.dualFloor(), defaults.dualFloor());
        if (policy.maxTalkers() != defaults.maxTalkers()) {
            node.put("max-talkers", policy.maxTalkers());
        }
    }

    private static ObjectNode member(Member member) {
        Member defaults = Member.of(member.id());
        ObjectNode node = entry(member.id())
                .put("priority", member.priority())
                .put("required", member.required())
                .put("receive-only", member.receiveOnly());
        flag(node, "may-initiate", member.mayInitiate(), defaults.mayInitiate());
        flag(node, "may-join", member.mayJoin(), defaults.mayJoin());
        flag(node, "affiliation-required", member.affiliationRequired(), defaults.affiliationRequired());
        flag(node, "multi-talker", member.multiTalker(), defaults.multiTalker());
        return node;
    }

    private static ObjectNode entry(Identity id) {
        return JsonNodeFactory.instance.objectNode().put("id", id.toString());
    }

    private static void identities(ObjectNode node, String key, Set<Identity> ids) {
        if (!ids.isEmpty()) {
            addSorted(node.putArray(key), ids);
        }
    }

    private static void addSorted(ArrayNode list, Set<Identity> ids) {
        ids.stream().sorted().forEach(id -> list.add(id.toString()));
    }

    private static void flag(ObjectNode node, String key, boolean value, boolean byDefault) {
        if (value != byDefault) {
            node.put(key, value);
        }
    }

    private static <E extends Enum<E> & Keyword> void keywords(ArrayNode list, Set<E> keywords) {
        keywords.stream().sorted().forEach(keyword -> list.add(keyword.keyword()));
    }

    private static String text(Duration time) {
        return time.toMillisPart() == 0 ? time.toSeconds() + "s" : time.toMillis() + "ms";
    }

    private static <T> List<T> sorted(Collection<T> entries, Function<T, Identity> id) {
        return entries.stream().sorted(Comparator.comparing(id)).toList();
    }
}
