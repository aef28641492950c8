package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

class PastedTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "id\nsip:a@b",
                "users: [sip:a@b]",
                "{\"users\": [\"sip:a@b\"]}",
                "<mcptt-user-profile XUI-URI='sip:a@b'/>"
            })
    void aCodeBlockIsReadWithoutItsFence(String text) {
        assertThat(Samples.read("pasted", ("```text\r\n" + text + "\r\n```\r\n").getBytes(UTF_8))
                        .users())
                .containsExactly(User.of(Identity.of("sip:a@b")));
    }

    @Test
    void itsLinesKeepTheirNumbers() {
        assertThatThrownBy(() -> Samples.read("a.csv", "\n```\nid\nnobody\n```"))
                .hasMessageStartingWith("a.csv: line 4: ");
    }

    @Test
    void aKeywordMayBeInFullWidthLetters() {
        assertThat(Samples.read("a.yaml", "groups: {id: 'sip:g@b', type: \uff43\uff48\uff41\uff54, members: []}")
                        .groups())
                .extracting(Group::type)
                .containsExactly(GroupType.CHAT);
    }
}
