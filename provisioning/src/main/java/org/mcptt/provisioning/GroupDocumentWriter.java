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

import java.util.List;
import java.util.function.Predicate;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;

/** Writes a group as the document of TS 24.481 7.2. */
final class GroupDocumentWriter {
    private static final String MCPTT = "mcpttgi:";

    private final XmlWriter xml = new XmlWriter();
    private final Group group;

    private GroupDocumentWriter(Group group) {
        this.group = group;
    }

    static byte[] write(Group group) {
        return new GroupDocumentWriter(group).document();
    }

    private byte[] document() {
        xml.within(
                "group",
                () -> xml.within(
                        "list-service", this::service, "uri", group.id().toString()),
                "xmlns",
                "urn:oma:xml:poc:list-service",
                "xmlns:cp",
                "urn:ietf:params:xml:ns:common-policy",
                "xmlns:oxe",
                "urn:oma:xml:xdm:extensions",
                "xmlns:mcpttgi",
                "urn:3gpp:ns:mcpttGroupInfo:1.0");
        return xml.bytes();
    }

    private void service() {
        xml.unlessEmpty("display-name", group.name());
        xml.within(
                "list",
                () -> group.members()
                        .values()
                        .forEach(member -> xml.within(
                                "entry",
                                () -> member(member),
                                "uri",
                                member.id().toString())));
        xml.leaf(MCPTT + INVITE_MEMBERS, group.type() == GroupType.PREARRANGED);
        marker(DISABLED, group.disabled());
        xml.leaf(MCPTT + PRECONFIGURED_ONLY, group.preconfiguredOnly());
        policy(group.policy());
        xml.within("cp:ruleset", this::rules);
        xml.within(
                "oxe:supported-services",
                () -> xml.within(
                        "oxe:service",
                        () -> xml.within("oxe:group-media", () -> xml.empty(MCPTT + "mcptt-speech")),
                        "enabler",
                        "urn:urn-7:3gpp-service.ims.icsi.mcptt"));
    }

    private void member(Member member) {
        xml.leaf(MCPTT + PRIORITY, member.priority());
        marker(REQUIRED, member.required());
        marker(RECEIVE_ONLY, member.receiveOnly());
        marker(AFFILIATION_REQUIRED, member.affiliationRequired());
        marker(MULTI_TALKER, member.multiTalker());
    }

    private void policy(CallPolicy policy) {
        policy.maxParticipants().ifPresent(max -> xml.leaf(MCPTT + MAX_PARTICIPANTS, max));
        xml.leaf(MCPTT + MINIMUM_TO_START, policy.minimumToStart());
        if (policy.minimumAffiliated() > 0) {
            xml.leaf(MCPTT + MINIMUM_AFFILIATED, policy.minimumAffiliated());
        }
        xml.leaf(MCPTT + REQUIRED_TIMEOUT, policy.requiredTimeout());
        xml.leaf(MCPTT + TIMEOUT_ACTION, policy.proceedWithoutRequired() ? "proceed" : "abandon");
        policy.maxDuration().ifPresent(time -> xml.leaf(MCPTT + MAX_DURATION, time));
        policy.hangTime().ifPresent(time -> xml.leaf(MCPTT + HANG_TIME, time));
        xml.leaf(MCPTT + AUDIO_CUT_IN, policy.audioCutIn());
        if (policy.maxTalkers() > 1) {
            xml.leaf(MCPTT + MULTI_TALKER_CONTROL, true);
            xml.leaf(MCPTT + MAX_TALKERS, policy.maxTalkers());
        }
    }

    /** Rules only add up, so what some members may not do is given to the others by name. */
    private void rules() {
        rule("members", () -> xml.empty("is-list-member"), () -> {
            xml.leaf(MAY_INITIATE, everybody(Member::mayInitiate));
            xml.leaf(MAY_JOIN, everybody(Member::mayJoin));
            for (GroupPermission permission : GroupPermission.values()) {
                xml.leaf(MCPTT + GroupElements.action(permission), group.allow().contains(permission));
            }
        });
        ruleForSome("may-initiate", MAY_INITIATE, Member::mayInitiate);
        ruleForSome("may-join", MAY_JOIN, Member::mayJoin);
    }

    private void ruleForSome(String id, String action, Predicate<Member> allowed) {
        List<Member> some = group.members().values().stream().filter(allowed).toList();
        if (!some.isEmpty() && !everybody(allowed)) {
            rule(
                    id,
                    () -> xml.within(
                            "cp:identity",
                            () -> some.forEach(member ->
                                    xml.empty("cp:one", "id", member.id().toString()))),
                    () -> xml.leaf(action, true));
        }
    }

    private void rule(String id, Runnable conditions, Runnable actions) {
        Runnable content = () -> {
            xml.within("cp:conditions", conditions);
            xml.within("cp:actions", actions);
        };
        xml.within("cp:rule", content, "id", id);
    }

    private boolean everybody(Predicate<Member> allowed) {
        return group.members().values().stream().allMatch(allowed);
    }

    private void marker(String name, boolean present) {
        if (present) {
            xml.empty(MCPTT + name);
        }
    }
}
