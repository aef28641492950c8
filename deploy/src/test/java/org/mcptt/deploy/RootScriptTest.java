package org.mcptt.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs ./mcptt in a project whose Maven and launcher only say that they ran. */
class RootScriptTest {
    private static final FileTime BUILT = FileTime.from(Instant.now().plus(Duration.ofHours(1)));
    private static final FileTime LATER = FileTime.from(Instant.now().plus(Duration.ofHours(2)));

    @TempDir
    Path folder;

    private Path project;

    private record Run(int status, String out, String err) {}

    @BeforeEach
    void layOut() throws IOException {
        project = folder.resolve("my project");
        write("mcptt", Files.readString(Path.of(System.getProperty("mcptt.root"), "mcptt")));
        write("tools/mvn", "#!/bin/sh\necho maven ran\n");
        write("deploy/target/mcptt/bin/mcptt", "#!/bin/sh\necho \"$# arguments in $(basename \"$(pwd)\")\"\nexit 7\n");
        for (String file : List.of(
                "pom.xml",
                "sip/pom.xml",
                "sip/src/main/A.java",
                "sip/src/test/ATest.java",
                "deploy/distribution.xml",
                "deploy/wildfly-modules.txt",
                "deploy/target/mcptt.built")) {
            write(file, "");
        }
        Files.setLastModifiedTime(project.resolve("deploy/target/mcptt.built"), BUILT);
    }

    private void write(String name, String content) throws IOException {
        Path file = project.resolve(name);
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, content).toFile().setExecutable(true))
                .isTrue();
    }

    private Run run() throws Exception {
        Path here = Files.createDirectories(folder.resolve("here"));
        ProcessBuilder builder = new ProcessBuilder(project.resolve("mcptt").toString(), "check", "a b.yaml")
                .directory(here.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().put("PATH", project.resolve("tools") + File.pathSeparator + System.getenv("PATH"));
        Process process = builder.start();
        assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
        return new Run(
                process.exitValue(), Files.readString(folder.resolve("out")), Files.readString(folder.resolve("err")));
    }

    @Test
    void aFreshDistributionIsRunAtOnceWhereTheUserStands() throws Exception {
        Files.setLastModifiedTime(project.resolve("sip/src/test/ATest.java"), LATER);

        assertThat(run()).isEqualTo(new Run(7, "2 arguments in here\n", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pom.xml", "sip/pom.xml", "sip/src/main/A.java", "sip/src/main", "deploy/distribution.xml"})
    void aNewerSourceIsBuiltWithTheOutputOnStandardError(String source) throws Exception {
        Files.setLastModifiedTime(project.resolve(source), LATER);

        Run run = run();

        assertThat(run.err()).contains("maven ran");
        assertThat(run.out()).isEqualTo("2 arguments in here\n");
    }

    @Test
    void afterAFailedBuildNothingIsRun() throws Exception {
        Files.delete(project.resolve("deploy/target/mcptt.built"));
        write("tools/mvn", "#!/bin/sh\nexit 1\n");

        Run run = run();

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).endsWith("mcptt: the build failed\n");
        assertThat(run.out()).isEmpty();
    }
}
