package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Directory;

class DifferenceTest {
    private static Difference between(String before, String after) {
        Directory known = Samples.directory(Samples.read("a.yaml", before));
        return Difference.of(Samples.read(known, "b.yaml", after), known);
    }

    private static List<String> lines(Difference difference) {
        List<String> lines = new ArrayList<>();
        IntStream.range(0, difference.size()).mapToObj(difference::describe).forEach(item -> {
            lines.add(item.path("change").asText() + " " + item.path("kind").asText() + " "
                    + item.path("id").asText());
            item.path("fields")
                    .forEach(field -> lines.add(field.path("name").asText() + ": "
                            + field.path("before").asText() + " > "
                            + field.path("after").asText()));
        });
        return lines;
    }

    private static String group(IntStream members) {
        return members.mapToObj(i -> "'sip:u" + i + "@b'")
                .collect(Collectors.joining(",", "groups: [{id: 'sip:g@b', type: chat, members: [", "]}]"));
    }

    @Test
    void eachKeyThatDiffersIsShownWithThoseThatGo() {
        Difference difference = between("""
                users: [{id: 'sip:a@b', name: A, max-calls: 2, allow: regroup}, 'sip:same@b']
                groups: [{id: 'sip:g@b', type: chat, members: 'sip:a@b'}]""", """
                users: [{id: 'sip:a@b', name: B}, 'sip:same@b', 'sip:new@b']
                groups: [{id: 'sip:g@b', type: chat, members: {id: 'sip:a@b', priority: 5, required: yes, may-join: no}}]
                functional-aliases: [{id: 'sip:f@b', users: []}]""");

        assertThat(lines(difference))
                .containsExactly(
                        "changed user sip:a@b",
                        "name: A > B",
                        "allow: regroup > ",
                        "max-calls: 2 > ",
                        "added user sip:new@b",
                        "changed group sip:g@b",
                        "members: sip:a@b > sip:a@b (priority 5, required, may not join)",
                        "added functional-alias sip:f@b",
                        "max-activations:  > 1",
                        "take-over:  > false");
        assertThat(difference.users().unchanged()).hasSize(1);
    }

    @Test
    void ofALongListOnlyWhatDiffersIsShown() {
        String before = group(IntStream.range(0, 100));

        assertThat(lines(between(before, group(IntStream.range(0, 99)))))
                .endsWith("members: 100 in all, with sip:u99@b > 99 in all");
        assertThat(lines(between(before, group(IntStream.range(0, 100).map(i -> 99 - i)))))
                .endsWith("members: 100 in all > 100 in all, in another order");
        assertThat(lines(between(before, group(IntStream.range(0, 200)))))
                .last()
                .asString()
                .startsWith("members: 100 in all > 200 in all, with sip:u100@b, ")
                .endsWith("sip:u119@b and 80 more");
    }
}
