package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.provisioning.Samples.ALICE;
import static org.mcptt.provisioning.Samples.BOB;
import static org.mcptt.provisioning.Samples.FIRE;
import static org.mcptt.provisioning.Samples.read;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;

class DocumentReaderTest {
    @Test
    void readsEveryKey() {
        Provisioning read = read("a.yaml", """
                users:
                  - id: sip:alice@example.org
                    name: Alice Example
                    organisation: Northshire Fire
                    allow: [private-call, allow-emergency-group-call]
                    barred-calls: [chat]
                    implicit-affiliations: [sip:fire@example.org]
                    max-affiliations: 2
                    max-calls: 3
                    max-clients: 4
                groups:
                  - id: sip:fire@example.org
                    name: Fire 1
                    type: chat
                    allow: all
                    disabled: true
                    preconfigured-only: yes
                    max-participants: 9
                    minimum-to-start: 2
                    minimum-affiliated: 3
                    required-timeout: 1.5
                    proceed-without-required: false
                    max-duration: 2h
                    hang-time: 250ms
                    ends-with-initiator: true
                    queueing: off
                    audio-cut-in: true
                    members:
                      - {id: "sip:alice@example.org", priority: 5, required: true, receive-only: true,
                         may-initiate: false, may-join: false, affiliation-required: true}
                """);

        assertThat(read.users())
                .containsExactly(new User(
                        ALICE,
                        "Alice Example",
                        "Northshire Fire",
                        Set.of(UserPermission.PRIVATE_CALL, UserPermission.EMERGENCY_GROUP_CALL),
                        Set.of(GroupType.CHAT),
                        List.of(FIRE),
                        OptionalInt.of(2),
                        OptionalInt.of(3),
                        OptionalInt.of(4)));
        assertThat(read.groups())
                .containsExactly(new Group(
                        FIRE,
                        "Fire 1",
                        GroupType.CHAT,
                        EnumSet.allOf(GroupPermission.class),
                        Map.of(ALICE, new Member(ALICE, 5, true, true, false, false, true)),
                        true,
                        true,
                        new CallPolicy(
                                OptionalInt.of(9),
                                2,
                                3,
                                Duration.ofMillis(1500),
                                false,
                                Optional.of(Duration.ofHours(2)),
                                Optional.of(Duration.ofMillis(250)),
                                true,
                                false,
                                true)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "groups: [{id: sip:fire@example.org, type: chat, members: [{id: sip:bob@example.org}]}]",
                "Groups:\n-\u00a0ID:\u00a0<SIP:fire@EXAMPLE.org>\n  Type: Chat\n  name:\n  Members: sip:bob@example.org",
                "---\nusers: [sip:bob@example.org]\n---\ngroups: [{id: sip:fire@example.org, type: chat, members: [sip:bob@example.org]}]\n---\n",
                "groups:\n- id:\tsip:fire@example.org\t\n  type: chat\t# a comment\n\t\n  members: [\tsip:bob@example.org]\n",
                "{\n\t\"groups\": [{\"id\": \"sip:fire@example.org\", \"type\": \"chat\", // a comment\n\t\"members\": [{\"id\": \"sip:bob@example.org\", \"receiveOnly\": \"false\", \"priority\": 0.0},]}]}"
            })
    void whatIsLeftOutHasItsDefaultHoweverTheRestIsTyped(String text) {
        assertThat(read("no-extension", text))
                .isEqualTo(new Provisioning(
                        List.of(User.of(BOB)), List.of(Group.of(FIRE, GroupType.CHAT, List.of(Member.of(BOB))))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"007", "No", "1e3", "2026-01-02", "12:30", "Null"})
    void aNameStaysText(String name) {
        assertThat(read("a.yml", "users: [{id: sip:a@b, name: " + name + "}]")
                        .users()
                        .get(0)
                        .name())
                .isEqualTo(name);
    }

    @Test
    void aliasesAndMergeKeysShareValues() {
        List<User> users = read("a.yaml", """
                users:
                  - &crew {id: sip:alice@example.org, name: Alice, allow: &rights [private-call]}
                  - {id: sip:bob@example.org, <<: *crew, name: Bob}
                  - {id: sip:carol@example.org, allow: *rights}
                """).users();

        assertThat(users).extracting(User::name).containsExactly("Alice", "Bob", "");
        assertThat(users).extracting(User::allow).containsOnly(Set.of(UserPermission.PRIVATE_CALL));
    }

    static Stream<Arguments> faults() {
        String user = "users:\n- id: sip:a@b\n  ";
        String group = "groups:\n- id: sip:g@b\n  type: chat\n  members: []\n  ";
        String member = "groups:\n- id: sip:g@b\n  type: chat\n  members:\n  - id: sip:a@b\n    ";
        return Stream.of(
                Arguments.of("# nothing\n", "1: the file is empty"),
                Arguments.of("- id: sip:a@b", "1: the file must be a document with the keys"),
                Arguments.of("user: []", "1: unknown key \"user\"; did you mean \"users\"?"),
                Arguments.of("users: []\nusers: []", "2: the key \"users\" is given twice"),
                Arguments.of("users:\n- name: A", "2: a user needs the key \"id\""),
                Arguments.of("users:\n- id: alice", "2: id: not a sip: or tel: URI: alice"),
                Arguments.of("users:\n- id: sip:a@b\n- id: sip:a@B", "3: duplicate id sip:a@b, first given on line 2"),
                Arguments.of(user + "nmae: A", "3: unknown user key \"nmae\"; did you mean \"name\"?"),
                Arguments.of(
                        user + "allow: [privat-call]",
                        "3: unknown user permission \"privat-call\"; did you mean \"private-call\"?"),
                Arguments.of(user + "name: [A]", "3: name must be a single value, not a list"),
                Arguments.of(user + "name: " + "x".repeat(256), "3: name is longer than 255 characters"),
                Arguments.of(user + "name: \"a\\0\"", "3: name holds U+0000"),
                Arguments.of(user + "name: \"a\\ud800\"", "3: name holds U+D800"),
                Arguments.of(user + "max-calls: 0", "3: max-calls must be a whole number from 1 to 1000000, not \"0\""),
                Arguments.of(user + "name: *other", "3: the alias \"*other\" has no complete anchor"),
                Arguments.of(user + "name: \"a\\x", "3: not valid YAML: an escape after a backslash is cut off"),
                Arguments.of(user + "name: \"\\Uffffffff\"", "3: not valid YAML: an escape after a backslash"),
                Arguments.of(
                        group + "\nusers:\n- {id: sip:a@b, implicit-affiliations: [sip:g@b,\n sip:h@b]}",
                        "8: unknown group sip:h@b"),
                Arguments.of(
                        group.replace("chat", "prearranged") + "minimum-to-start: 5\n  max-participants: 5",
                        "6: no call could start: max-participants must be at least 6"),
                Arguments.of(user + "name: a: b", "3: not valid YAML"),
                Arguments.of(user + "name: " + (char) 0xfffe, "3: YAML does not allow the character U+FFFE"),
                Arguments.of("users:\n\t- id: sip:a@b", "2: not valid YAML"),
                Arguments.of("groups:\n- {id: sip:g@b, members: []}", "2: a group needs the key \"type\""),
                Arguments.of("groups:\n- {id: sip:g@b, type: chat}", "2: a group needs the key \"members\""),
                Arguments.of(
                        "groups:\n- {id: sip:g@b, type: open, members: []}",
                        "2: unknown group type \"open\"; expected one of: prearranged, chat"),
                Arguments.of(group + "hang-time: soon", "5: hang-time must be a time such as"),
                Arguments.of(group + "max-duration: 721h", "5: max-duration must be a time such as"),
                Arguments.of(member + "priority: 256", "6: priority must be a whole number from 0 to 255"),
                Arguments.of(member + "required: maybe", "6: required must be true or false, not \"maybe\""),
                Arguments.of(member + "\n  - sip:a@b", "7: duplicate id sip:a@b, first given on line 5"),
                Arguments.of("groups:\n- {id: sip:g@b, type: chat, members: sip:a@b;sip:c@b}", "2: id must be one URI"),
                Arguments.of("users: " + "[".repeat(100_000), "1: nested more than 16 levels deep"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("faults")
    void aFaultIsNamedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read("a.yaml", text))
                .isInstanceOf(ProvisioningException.class)
                .hasMessageStartingWith("a.yaml: line " + message);
    }

    @Test
    void jsonFaultsAreNamedWithTheirLine() {
        assertThatThrownBy(() -> read("a.json", "{\"users\": [\n{\"id\": \"sip:a@b\"}\n{}]}"))
                .hasMessageStartingWith("a.json: line 3: not valid JSON");
        assertThatThrownBy(() -> read("a.json", "{\"users\": [\n{\"id\": 7}]}"))
                .hasMessage("a.json: line 2: id: not a sip: or tel: URI: 7");
        assertThatThrownBy(() -> read("a.json", "{\"users\": [\n{\"id\": \"sip:a@b\"}"))
                .hasMessage("a.json: line 2: not valid JSON: the file ends before the document does");
    }

    @Test
    void aliasesCannotMultiplyASmallFile() {
        StringBuilder text = new StringBuilder("a0: &a0 [x, x]\n");
        for (int i = 1; i < 64; i++) {
            text.append("a%1$d: &a%1$d [*a%2$d, *a%2$d]\n".formatted(i, i - 1));
        }

        assertThatThrownBy(() -> read("a.yaml", text.toString())).hasMessageContaining("more than 5000000 values");
    }
}
