package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.UserPermission;

class ProvisioningJsonTest {
    private static final String DOCUMENT = """
            users: [{id: sip:b@x, allow: all}, {id: sip:a@x, name: 'A "1"', allow: [emergency-group-call, private-call]}]
            groups: [{id: sip:g@x, type: chat, hang-time: 1m, members: [sip:b@x, {id: sip:a@x, may-join: no}]}]
            """;

    @Test
    void theDocumentIsSortedAndHasTheRarerKeysOnlyWhereTheyAreSet() throws IOException {
        ObjectMapper json = new ObjectMapper();

        assertThat(json.readTree(ProvisioningJson.write(Samples.read("a.yaml", DOCUMENT))))
                .isEqualTo(json.readTree("""
                {"users": [
                  {"id": "sip:a@x", "name": "A \\"1\\"", "organisation": "", "allow": ["private-call", "emergency-group-call"]},
                  {"id": "sip:b@x", "name": "", "organisation": "", "allow": "all"}],
                 "groups": [
                  {"id": "sip:g@x", "name": "", "type": "chat", "allow": [], "hang-time": "60s", "members": [
                    {"id": "sip:a@x", "priority": 0, "required": false, "receive-only": false, "may-join": false},
                    {"id": "sip:b@x", "priority": 0, "required": false, "receive-only": false}]}]}
                """));
    }

    @Test
    void nodesListEveryPermissionAndKeepTheOrderOfMembers() {
        Provisioning read = Samples.read("a.yaml", DOCUMENT);

        assertThat(ProvisioningJson.user(read.users().get(1)).get("allow")).hasSize(UserPermission.values().length);
        assertThat(ProvisioningJson.group(read.groups().get(0)).get("members").findValuesAsText("id"))
                .containsExactly("sip:b@x", "sip:a@x");
    }
}
