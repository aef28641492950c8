package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.directory.User;

class FileTextTest {
    private static final String NAME = "Zoë O’Example";
    private static final Map<String, String> FILES = Map.of(
            "a.csv", "id,name\nsip:a@b," + NAME + "\n",
            "a.yaml", "users:\n- id: sip:a@b\n  name: " + NAME + "\n",
            "a.json", "{\"users\":\n[{\"id\": \"sip:a@b\", \"name\": \"" + NAME + "\"}]}\n");

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16LE,false",
        "UTF-16BE,true",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void everyEncodingAndLineEndGivesTheSameName(Charset charset, boolean marked) {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            FILES.forEach((file, text) -> {
                byte[] bytes =
                        ((marked ? Character.toString(0xfeff) : "") + text.replace("\n", lineEnd)).getBytes(charset);

                assertThat(Samples.read(file, bytes).users())
                        .extracting(User::name)
                        .containsExactly(NAME);
            });
        }
    }

    @Test
    void aDecomposedLetterIsComposed() {
        assertThat(Samples.read("a.csv", "id,name\nsip:a@b,Zoe" + (char) 0x308)
                        .users()
                        .get(0)
                        .name())
                .isEqualTo("Zoë");
    }

    @Test
    void anotherCodePageOrAMixtureIsRefusedRatherThanGarbled() {
        byte[] cyrillic = "id,name\nsip:a@b,Пример".getBytes(Charset.forName("windows-1251"));
        byte[] mixed = "id,name\nsip:a@b,ZoÃ«\nsip:c@b,Zoë".getBytes(StandardCharsets.ISO_8859_1);

        assertThatThrownBy(() -> Samples.read("a.csv", cyrillic))
                .hasMessageStartingWith("a.csv: line 2: the text is neither");
        assertThatThrownBy(() -> Samples.read("a.csv", mixed))
                .hasMessageStartingWith("a.csv: line 3: the text is neither");
    }

    @Test
    void whatIsNotTextIsNamed() {
        assertThatThrownBy(() -> Samples.read("a.xlsx", new byte[] {'P', 'K', 3, 4}))
                .hasMessageEndingWith("save the sheet as CSV");
        assertThatThrownBy(() -> Samples.read("a.csv", "id\r\nsip:a@b\0"))
                .hasMessageStartingWith("a.csv: line 2: control character U+0000");
    }

    @Test
    void aFileThatCannotBeReadIsNamed(@TempDir Path folder) throws IOException {
        Path large = folder.resolve("large.csv");
        try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
            file.setLength((Limits.FILE_MEBIBYTES << 20) + 1);
        }

        assertThatThrownBy(() -> FileText.read(large)).hasMessageStartingWith(large + ": the file is larger than");
        assertThatThrownBy(() -> FileText.read(folder)).hasMessageStartingWith(folder + ": this is a directory");
        assertThatThrownBy(() -> FileText.read(folder.resolve("gone")))
                .hasMessage(folder.resolve("gone") + ": no such file");
    }
}
