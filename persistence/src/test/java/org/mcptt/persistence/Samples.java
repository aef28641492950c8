package org.mcptt.persistence;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.settings.AnswerMode;

/** Values with every field away from its default. */
final class Samples {
    static final Identity ALICE = Identity.of("sip:alice@mcptt.example.org");
    static final Identity BOB = Identity.of("sip:bob@mcptt.example.org");
    static final Identity FIRE = Identity.of("sip:fire-1@mcptt.example.org");
    static final Identity COMMANDER = Identity.of("sip:commander@mcptt.example.org");
    static final Identity DRIVER = Identity.of("sip:driver@mcptt.example.org");
    static final ClientId HANDHELD = new ClientId("urn:uuid:00000000-0000-4000-8000-000000000001");
    static final ClientId VEHICLE = new ClientId("urn:uuid:00000000-0000-4000-8000-000000000002");
    static final Instant NOON = Instant.parse("2026-03-01T12:00:00.123456Z");

    private Samples() {}

    static Identity userId(int number) {
        return Identity.of("sip:user-" + number + "@mcptt.example.org");
    }

    static User user(String name) {
        return new User(
                ALICE,
                name,
                "Northshire Fire",
                EnumSet.allOf(UserPermission.class),
                Set.of(GroupType.CHAT),
                List.of(FIRE, Identity.of("sip:all@mcptt.example.org")),
                OptionalInt.of(2),
                OptionalInt.of(3),
                OptionalInt.of(4),
                new DedicatedGroups(Optional.of(FIRE), Identity.tryParse("tel:+2"), Identity.tryParse("tel:+3")),
                new PrivateCallRules(
                        Set.of(BOB, userId(1)),
                        Set.of(userId(2)),
                        OptionalInt.of(5),
                        Optional.of(userId(3)),
                        Set.of(userId(4)),
                        Set.of(userId(5))));
    }

    static FunctionalAlias alias(Identity id) {
        return new FunctionalAlias(
                id, "Incident commander", Set.of(ALICE, BOB), 2, true, Set.of(DRIVER), Set.of(COMMANDER, DRIVER));
    }

    static Group group() {
        CallPolicy policy = new CallPolicy(
                OptionalInt.of(9),
                2,
                3,
                Duration.ofMillis(1500),
                false,
                Optional.of(Duration.ofDays(30)),
                Optional.of(Duration.ofSeconds(7)),
                true,
                false,
                true,
                true,
                5);
        List<Member> members = List.of(new Member(BOB, 255, true, true, false, false, true, true), Member.of(ALICE));
        return new Group(
                FIRE,
                "Fire 1",
                GroupType.CHAT,
                EnumSet.allOf(GroupPermission.class),
                Group.byId(members),
                true,
                true,
                policy);
    }

    static Authorisation authorisation(ClientId client) {
        return new Authorisation(
                ALICE,
                client,
                Identity.of("tel:+15550100"),
                "sip:127.0.0.1:5070;transport=tcp",
                List.of("udp 127.0.0.1:5070", "tcp 127.0.0.1:40000"),
                NOON,
                "urn:gsma:imei:00000000-000000-0",
                NOON.plusSeconds(3600),
                new Authorisation.Settings("tag-1", NOON.plusSeconds(4_294_967_295L), AnswerMode.MANUAL, 2));
    }

    static CallRecord call(String id, Instant started) {
        return new CallRecord(
                id,
                FIRE,
                GroupType.PREARRANGED,
                true,
                BOB,
                started,
                started.plusSeconds(30),
                "hang time",
                List.of(
                        new CallRecord.LegRecord(BOB, HANDHELD, false, started, started.plusSeconds(30), 200, ""),
                        new CallRecord.LegRecord(ALICE, null, true, null, null, 486, "Busy Here")));
    }
}
