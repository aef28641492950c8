package org.mcptt.server.directory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.Identity;

class SectionTest {
    private static final Identity FIRE = Identity.of("sip:fire@x");

    private static ObjectNode json(String text) throws IOException {
        return (ObjectNode) new ObjectMapper().readTree(text.replace('\'', '"'));
    }

    @Test
    void theAuditLogIsToldEachKeyAndMemberThatDiffers() throws IOException {
        ObjectNode before = json(
                "{'name': 'Fire', 'type': 'chat', 'disabled': true, 'members': [{'id': 'a'}, {'id': 'b', 'priority': 1}, {'id': 'c'}]}");
        ObjectNode after = json(
                "{'name': 'Fire 1', 'type': 'chat', 'members': [{'id': 'b', 'priority': 2}, {'id': 'c'}, {'id': 'd'}]}");

        assertThat(Section.GROUPS.describe(FIRE, Optional.of(before), after))
                .isEqualTo(
                        "changed the group sip:fire@x: name \"Fire\" to \"Fire 1\"; disabled true to its default; members -a ~b +d");
    }
}
