package org.mcptt.server.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.server.listing.Described;
import org.mcptt.settings.Settings;
import org.mcptt.testing.ReferenceFiles;

class ConsoleFilesTest {
    private static final Path FOLDER =
            ReferenceFiles.projectRoot().resolve("server-app/src/main/resources/org/mcptt/server/console");

    @Test
    void everyFileOfTheConsoleIsServed() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            assertThat(files.filter(Files::isRegularFile).filter(file -> !file.endsWith("index.html")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(
                                    ConsoleFiles.find(FOLDER.relativize(file).toString())
                                            .orElseThrow()
                                            .content())
                            .isEqualTo(Files.readAllBytes(file)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "core",
                "core/",
                "missing.js",
                "ConsoleFiles.class",
                "../http/openapi.json",
                "../console/main.js",
                "core/../main.js",
                "/org/mcptt/server/console/main.js",
                "core\\dom.js",
                "main.js\n",
                "main.js\0",
                "%2e%2e/main.js"
            })
    void noOtherNameFindsAnything(String name) {
        assertThat(ConsoleFiles.find(name)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        ", img-src 'self'",
        "https://tiles.example.org/a/{z}/{x}/{y}.png?key=1;script-src, img-src 'self' https://tiles.example.org",
        "http://t:8081/{z}/{x}/{y}, img-src 'self' http://t:8081",
        "http://t/{z}/{x}/{y}, img-src 'self' http://t"
    })
    void onlyTheOriginOfTheTilesIsAllowed(String url, String directive) {
        String policy = ConsoleFiles.policy(Optional.ofNullable(url));

        assertThat(policy.split("; ")).contains(directive, "default-src 'none'", "script-src 'self'");
        assertThat(policy).doesNotContain("unsafe");
    }

    @Test
    void theFormsOfferEveryPermission() {
        assertThat(UserPermission.values())
                .allSatisfy(each -> assertThat(text("pages/user-form.js")).contains("'" + each.keyword() + "'"));
        assertThat(GroupPermission.values())
                .allSatisfy(each -> assertThat(text("pages/group-form.js")).contains("'" + each.keyword() + "'"));
    }

    @Test
    void theSettingsAreAsDescribed() throws IOException {
        ObjectNode site = Site.of(Settings.takeOver(new Properties()));

        Described.assertKeysAreThoseOf("Console", site);
        assertThat(site.get("tile-url").isNull()).isTrue();
        assertThat(site.get("domain").asText()).isEqualTo("mcptt.example.org");
    }

    private static String text(String name) {
        return new String(ConsoleFiles.find(name).orElseThrow().content(), UTF_8);
    }
}
