package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.provisioning.Samples.ALICE;
import static org.mcptt.provisioning.Samples.BOB;
import static org.mcptt.provisioning.Samples.FIRE;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

class SingleEntryTest {
    private static Provisioning entry(String section, Identity id, String json) {
        return ProvisioningReader.entry(section, id, json.getBytes(UTF_8), new Directory());
    }

    @Test
    void itMayLeaveOutItsId() {
        assertThat(entry("users", ALICE, "{}").users()).containsExactly(User.of(ALICE));
        assertThat(entry("users", ALICE, "{\"ID\": \"sip:alice@EXAMPLE.org\"}").users())
                .containsExactly(User.of(ALICE));
    }

    @Test
    void aGroupBringsItsNewMembers() {
        assertThat(entry("groups", FIRE, "{\"type\": \"chat\", \"members\": [\"sip:bob@example.org\"]}"))
                .isEqualTo(new Provisioning(
                        List.of(User.of(BOB)), List.of(Group.of(FIRE, GroupType.CHAT, List.of(Member.of(BOB))))));
    }

    @Test
    void anotherIdOrMoreThanOneObjectIsRefused() {
        assertThatThrownBy(() -> entry("users", ALICE, "{\"id\": \"sip:bob@example.org\"}"))
                .hasMessageStartingWith("the body: line 1: id must be sip:alice@example.org, as in the path");
        for (String body : List.of("", "[]", "{} {}")) {
            assertThatThrownBy(() -> entry("users", ALICE, body))
                    .hasMessage("the body: line 1: it must be one JSON object");
        }
    }
}
