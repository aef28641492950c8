package org.mcptt.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The SIP engine's restcomm-statistics jar reports usage to its vendor, even with statistics turned off. */
class ContentsIT {
    @Test
    void theWarHasTheEngineButNotItsReporter() throws IOException {
        try (ZipFile war =
                new ZipFile(Launched.ROOT.resolve("server-app/target/mcptt.war").toFile())) {
            assertEngineWithoutReporter(war.stream().map(ZipEntry::getName));
        }
    }

    @Test
    void soHasTheDistribution() throws IOException {
        try (Stream<Path> files = Files.walk(Launched.DISTRIBUTION)) {
            assertEngineWithoutReporter(files.map(file -> file.getFileName().toString()));
        }
    }

    private static void assertEngineWithoutReporter(Stream<String> names) {
        assertThat(names)
                .anyMatch(name -> name.contains("sip-servlets-impl"))
                .noneMatch(name -> name.contains("restcomm-statistics"));
    }

    @Test
    void theDistributionHasTheRulesTheDashboardAndTheRunbook() {
        assertThat(Stream.of("deploy/prometheus/alerts.yml", "deploy/grafana/mcptt.json", "docs/runbook.md"))
                .allSatisfy(
                        file -> assertThat(Launched.DISTRIBUTION.resolve(file)).isNotEmptyFile());
    }
}
