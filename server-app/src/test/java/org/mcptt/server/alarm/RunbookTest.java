package org.mcptt.server.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.testing.ReferenceFiles;

/** Holds the alarms, the rules for Prometheus, the runbook and the manual together. */
class RunbookTest {
    private static final List<String> PARTS =
            List.of("**Meaning:**", "**Effect on calls:**", "**Check:**", "**Do:**", "**Clears:**");
    private static final Map<Alarm.Severity, String> IN_PROMETHEUS =
            Map.of(Alarm.Severity.CRITICAL, "critical", Alarm.Severity.MAJOR, "warning", Alarm.Severity.MINOR, "info");

    private final Map<String, String> entries = sections("docs/runbook.md", "\n### ");
    private final Map<String, String> rules = sections("deploy/prometheus/alerts.yml", "- alert: ");

    private static String read(String file) {
        try {
            return Files.readString(ReferenceFiles.projectRoot().resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** By the rest of the line that each begins in. */
    private static Map<String, String> sections(String file, String start) {
        return Stream.of(read(file).split(start, -1))
                .skip(1)
                .collect(Collectors.toMap(text -> text.substring(0, text.indexOf('\n')), text -> text));
    }

    @ParameterizedTest
    @EnumSource
    void anAlarmHasItsEntryItsRuleAndItsRow(Alarm alarm) {
        String id = alarm.keyword();
        assertThat(entries.get(id)).containsIgnoringCase("\n" + alarm.severity().keyword() + ". ");
        assertThat(rules.values())
                .filteredOn(rule -> rule.contains("mcptt_alarm{id=\"" + id + "\"} == 1"))
                .singleElement()
                .asString()
                .contains("severity: " + IN_PROMETHEUS.get(alarm.severity()), "runbook: docs/runbook.md#" + id + "\n");
        assertThat(read("docs/monitoring.md"))
                .contains("(runbook.md#%s) | %s | %d s | %d s |"
                        .formatted(
                                id,
                                alarm.severity().keyword(),
                                alarm.raiseAfter().toSeconds(),
                                alarm.clearAfter().toSeconds()));
    }

    @Test
    void eachRuleLinksToAnEntryThatNamesIt() {
        assertThat(rules)
                .isNotEmpty()
                .allSatisfy((name, rule) -> assertThat(entries).anySatisfy((heading, entry) -> {
                    assertThat(rule).contains("runbook: docs/runbook.md#" + heading.toLowerCase(Locale.ROOT) + "\n");
                    assertThat(entry).contains(name);
                }));
    }

    @Test
    void eachEntryIsWholeAndIsOfAnAlarmOrARule() {
        assertThat(entries).allSatisfy((heading, entry) -> {
            assertThat(entry).containsSubsequence(PARTS);
            assertThat(rules.containsKey(heading)
                            || Keyword.find(Alarm.class, heading).isPresent())
                    .as(heading)
                    .isTrue();
        });
    }
}
