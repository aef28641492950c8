package org.mcptt.provisioning;

import static org.mcptt.provisioning.GroupElements.AFFILIATION_REQUIRED;
import static org.mcptt.provisioning.GroupElements.AUDIO_CUT_IN;
import static org.mcptt.provisioning.GroupElements.DISABLED;
import static org.mcptt.provisioning.GroupElements.HANG_TIME;
import static org.mcptt.provisioning.GroupElements.INVITE_MEMBERS;
import static org.mcptt.provisioning.GroupElements.MAX_DURATION;
import static org.mcptt.provisioning.GroupElements.MAX_PARTICIPANTS;
import static org.mcptt.provisioning.GroupElements.MAX_TALKERS;
import static org.mcptt.provisioning.GroupElements.MAY_INITIATE;
import static org.mcptt.provisioning.GroupElements.MAY_JOIN;
import static org.mcptt.provisioning.GroupElements.MINIMUM_AFFILIATED;
import static org.mcptt.provisioning.GroupElements.MINIMUM_TO_START;
import static org.mcptt.provisioning.GroupElements.MULTI_TALKER;
import static org.mcptt.provisioning.GroupElements.MULTI_TALKER_CONTROL;
import static org.mcptt.provisioning.GroupElements.PRECONFIGURED_ONLY;
import static org.mcptt.provisioning.GroupElements.PRIORITY;
import static org.mcptt.provisioning.GroupElements.RECEIVE_ONLY;
import static org.mcptt.provisioning.GroupElements.REQUIRED;
import static org.mcptt.provisioning.GroupElements.REQUIRED_TIMEOUT;
import static org.mcptt.provisioning.GroupElements.TIMEOUT_ACTION;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.protocol.Identity;

/** Reads one list-service element (TS 24.481 7.2.2). What it has no element for stays as the group has it. */
final class GroupDocumentReader {
    private static final Vocabulary<String> ACTIONS = Vocabulary.of("action", "proceed", "abandon");

    private final Merger merger;
    private final XmlElement service;

    GroupDocumentReader(Merger merger, XmlElement service) {
        this.merger = merger;
        this.service = service;
    }

    Group read() {
        Identity id = service.requireAttribute("uri").identity();
        GroupType type =
                orOma(INVITE_MEMBERS).map(XmlElement::flag).orElse(false) ? GroupType.PREARRANGED : GroupType.CHAT;
        Group old = merger.group(id).orElseGet(() -> Group.of(id, type, List.of()));
        Map<Identity, XmlElement> entries = entries();
        if (entries.isEmpty() && !old.members().isEmpty()) {
            if (service.all("list").findAny().isEmpty()) {
                throw service.place()
                        .error(id + " has members, but the document has no list; give an empty one to remove them all");
            }
            merger.reading().warn(service.place(), "the list has no entry, so " + id + " loses all its members");
        }
        GroupRules rules = new GroupRules(service, entries.keySet(), merger.reading());
        Predicate<Identity> mayInitiate = rules.allowedUnlessMentioned(MAY_INITIATE);
        Predicate<Identity> mayJoin = rules.allowedUnlessMentioned(MAY_JOIN);
        Map<Identity, Member> members = new LinkedHashMap<>();
        entries.forEach((member, entry) ->
                members.put(member, member(member, entry, mayInitiate.test(member), mayJoin.test(member))));
        CallPolicy policy = policy(old.policy());
        PolicyCheck.require(policy, type, key -> service.place());
        return new Group(
                id,
                service.label("display-name").orElse(old.name()),
                type,
                rules.permissions(),
                members,
                service.has(DISABLED),
                service.flag(PRECONFIGURED_ONLY, false),
                policy,
                old.server());
    }

    /** OMA's own element has the same name, less the "on-network-". */
    private Optional<XmlElement> orOma(String name) {
        return service.value(name).or(() -> service.value(name.substring("on-network-".length())));
    }

    private Map<Identity, XmlElement> entries() {
        Map<Identity, XmlElement> entries = new LinkedHashMap<>();
        UniqueIds ids = new UniqueIds();
        for (XmlElement child :
                service.all("list").flatMap(XmlElement::children).toList()) {
            if (child.is("entry")) {
                entries.put(ids.add(child.place(), child.requireAttribute("uri").identity()), child);
            } else if (child.is("external") || child.is("entry-ref") || child.is("list")) {
                throw child.place()
                        .error("the members in " + Place.quote(child.name()) + " cannot be read; give each an entry");
            }
        }
        return entries;
    }

    private Member member(Identity id, XmlElement entry, boolean mayInitiate, boolean mayJoin) {
        merger.mentionMember(entry.place(), id);
        entry.label("display-name").ifPresent(name -> merger.suggestName(id, name));
        return new Member(
                id,
                XmlElement.number(entry.value(PRIORITY), 0, Limits.PRIORITY).orElse(0),
                entry.has(REQUIRED),
                entry.has(RECEIVE_ONLY),
                mayInitiate,
                mayJoin,
                entry.has(AFFILIATION_REQUIRED),
                entry.has(MULTI_TALKER));
    }

    private CallPolicy policy(CallPolicy old) {
        CallPolicy defaults = CallPolicy.DEFAULT;
        return new CallPolicy(
                XmlElement.number(orOma(MAX_PARTICIPANTS), 1, Limits.COUNT),
                count(MINIMUM_TO_START).orElse(defaults.minimumToStart()),
                count(MINIMUM_AFFILIATED).orElse(defaults.minimumAffiliated()),
                time(REQUIRED_TIMEOUT).orElse(defaults.requiredTimeout()),
                service.value(TIMEOUT_ACTION)
                        .map(action ->
                                ACTIONS.get(action.place(), action.text()).equals("proceed"))
                        .orElse(defaults.proceedWithoutRequired()),
                time(MAX_DURATION),
                time(HANG_TIME),
                old.endsWithInitiator(),
                old.queueing(),
                service.flag(AUDIO_CUT_IN, false),
                old.dualFloor(),
                service.flag(MULTI_TALKER_CONTROL, false)
                        ? XmlElement.number(service.value(MAX_TALKERS), 1, Limits.TALKERS)
                                .orElse(Limits.TALKERS)
                        : 1);
    }

    private OptionalInt count(String name) {
        return XmlElement.number(service.value(name), 0, Limits.COUNT);
    }

    private Optional<Duration> time(String name) {
        return service.value(name).map(XmlElement::duration);
    }
}
