package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.directory.Directory;

class DeadEndsTest {
    private static final String DOCUMENT = """
            users:
              - id: sip:a@x
                allow: [emergency-group-call, imminent-peril-call, activate-emergency-alert]
                emergency-group: sip:e@x
                imminent-peril-group: sip:i@x
                alert-group: sip:l@x
            groups:
              - {id: sip:e@x, type: chat, allow: [emergency-call], members: [sip:a@x]}
              - {id: sip:i@x, type: chat, allow: [imminent-peril-call], members: [sip:a@x]}
              - {id: sip:l@x, type: chat, allow: [emergency-alert], members: [sip:a@x]}
            """;

    @Test
    void aGroupThatWorksOrIsAnotherServersIsNoDeadEnd() {
        assertThat(deadEnds(DOCUMENT)).isEmpty();
        assertThat(deadEnds(DOCUMENT.substring(0, DOCUMENT.indexOf("groups:")))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [emergency-group-call,     | [                  | emergency-group sip:e@x: the user is not allowed emergency-group-call
            alert], members: [sip:a    | alert], members: [sip:b | alert-group sip:l@x: the user is not a member
            [imminent-peril-call]      | []                 | imminent-peril-group sip:i@x: the group does not allow imminent-peril-call
            {id: sip:e@x,              | {id: sip:e@x, disabled: true, | emergency-group sip:e@x: the group is disabled
            """)
    void eachObstacleIsNamed(String good, String bad, String line) {
        assertThat(deadEnds(DOCUMENT.replace(good, bad))).containsExactly("sip:a@x cannot use their " + line);
    }

    @ParameterizedTest
    @CsvSource({
        "private-call-list,private-call",
        "emergency-private-recipient,emergency-private-call",
        "call-transfer-list,call-transfer"
    })
    void aListWithoutItsPermissionIsNamed(String key, String permission) {
        String document = "users: [{id: sip:a@x, " + key + ": sip:b@x, allow: [%s]}]";

        assertThat(deadEnds(document.formatted("")))
                .containsExactly("sip:a@x cannot use their " + key + ": the user is not allowed " + permission);
        assertThat(deadEnds(document.formatted(permission))).isEmpty();
    }

    @Test
    void manyAreCounted() {
        String users = IntStream.range(0, DeadEnds.MAX_LINES + 5)
                .mapToObj(i -> "  - {id: sip:u" + i + "@x, alert-group: sip:l@x}\n")
                .collect(Collectors.joining());

        assertThat(deadEnds(DOCUMENT.replace("groups:", users + "groups:")))
                .hasSize(DeadEnds.MAX_LINES + 1)
                .endsWith("5 more dedicated groups cannot be used");
    }

    private static List<String> deadEnds(String document) {
        Provisioning read = Samples.read("a.yaml", document);
        Directory directory = new Directory();
        read.users().forEach(directory::put);
        read.groups().forEach(directory::put);
        return DeadEnds.in(directory);
    }
}
