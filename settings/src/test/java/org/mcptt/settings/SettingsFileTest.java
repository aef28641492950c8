package org.mcptt.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
    @TempDir
    Path folder;

    private Settings load(byte[] content) throws IOException {
        return SettingsSources.load(List.of(), Map.of(), Files.write(folder.resolve("s.yaml"), content));
    }

    private Settings load(String content) throws IOException {
        return load(content.getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sip.port: 5070\nprovision: a.yaml, b.csv",
                "sip:\n  port: 5070\nprovision: [a.yaml, b.csv]\nhttp:\n  # port: 1\n",
                "\uFEFF---\r\nsip:\r\n  port: '5070' # lab\r\nprovision:\r\n  - a.yaml\r\n  - b.csv\r\n---\r\n",
                "{\"sip\": {\"port\": 5070}, \"provision\": [\"a.yaml\", \"b.csv\"], \"sip.core\": null}"
            })
    void everySpellingGivesTheSame(String content) throws IOException {
        Settings settings = load(content);

        assertThat(settings.get(Keys.SIP_PORT)).isEqualTo(5070);
        assertThat(settings.get(Keys.PROVISION)).containsExactly(Path.of("a.yaml"), Path.of("b.csv"));
    }

    @Test
    void aFileSavedAsUtf16IsRead() throws IOException {
        assertThat(load("\uFEFFsip.port: 5070".getBytes(StandardCharsets.UTF_16LE))
                        .get(Keys.SIP_PORT))
                .isEqualTo(5070);
    }

    @Test
    void aValueStaysTheTextThatWasWritten() throws IOException {
        assertThat(load("admin.token: 00700").get(Keys.ADMIN_TOKEN)).contains("00700");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# nothing yet\n", "---\n", "{}"})
    void anEmptyFileSetsNothing(String content) throws IOException {
        assertThat(load(content).get(Keys.SIP_PORT)).isEqualTo(5060);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sip:~  prot: 1              | unknown setting sip.prot (FILE:2); did you mean sip.port?
            ~sip.port: many             | bad value "many" for sip.port (FILE:2)
            sip.port: 1~sip:~  port: 2  | FILE:3: sip.port is already set at FILE:1
            sip.port:~  udp: 1          | FILE:1: sip.port takes a value, not more keys
            a: {b: {c: {d: {e: 1}}}}    | FILE:1: a.b.c.d takes a value, not more keys
            provision: [[a]]            | FILE:1: provision takes a plain value or a list of them
            sip.host: &a x~http.host: *a | FILE:2: http.host takes a plain value or a list of them, with no aliases
            sip.port=5060               | FILE:1: expected settings
            domain: a~sip.port: 1: 2    | FILE:2: not valid YAML
            """)
    void aFaultIsNamedWithItsLine(String content, String message) {
        assertThatThrownBy(() -> load(content.replace('~', '\n')))
                .isInstanceOf(StartException.class)
                .hasMessageStartingWith(
                        message.replace("FILE", folder.resolve("s.yaml").toString()));
    }

    @Test
    void aFileThatCannotBeReadIsNamed() {
        assertThatThrownBy(() -> SettingsFile.read(folder.resolve("absent.yaml")))
                .hasMessageEndingWith("absent.yaml: no such file or directory");
        assertThatThrownBy(() -> load(new byte[SettingsFile.MAX_BYTES + 1])).hasMessageEndingWith("1 MiB at most");
        assertThatThrownBy(() -> load(new byte[] {'a', (byte) 0xE9})).hasMessageEndingWith("not UTF-8 text");
    }

    @Property(seed = "1", tries = 2000)
    void anyTextIsReadOrRefusedInOneLine(@ForAll("nearlyYaml") String text) {
        try {
            assertThat(SettingsFile.parse("f", text).values())
                    .allMatch(value -> value.origin().startsWith("f:"));
        } catch (StartException e) {
            assertThat(e.getMessage()).startsWith("f:").hasLineCount(1);
        }
    }

    @Provide
    Arbitrary<String> nearlyYaml() {
        return Arbitraries.of(
                        "sip",
                        "port",
                        ": ",
                        "\n",
                        "  ",
                        "\t",
                        "- ",
                        "[",
                        "]",
                        "{",
                        "}",
                        ",",
                        "&a ",
                        "*a",
                        "!!",
                        "? ",
                        "\"",
                        "'",
                        "\\U",
                        "FFFFFFFF",
                        "|",
                        "---",
                        "%YAML ",
                        "#",
                        "\0",
                        "1")
                .list()
                .ofMaxSize(12)
                .map(parts -> String.join("", parts));
    }
}
