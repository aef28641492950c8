package org.mcptt.lab.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    @Test
    void aServerThatWillNotStartFailsTheDemoWithItsOwnWords() throws IOException {
        Path launcher = Files.writeString(folder.resolve("mcptt"), "#!/bin/sh\necho \"cannot $1\"\nexit 3\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();

        assertThat(run(launcher)).isEqualTo(1);
        assertThat(printed.toString(UTF_8)).contains("the server exited with status 3:\ncannot serve");
    }

    @Test
    void aMissingLauncherIsNamed() {
        assertThat(run(folder.resolve("absent"))).isEqualTo(1);
        assertThat(printed.toString(UTF_8)).contains("cannot run " + folder.resolve("absent"));
    }

    private int run(Path launcher) {
        return Demo.run(launcher, true, null, new PrintStream(printed, true, UTF_8));
    }
}
