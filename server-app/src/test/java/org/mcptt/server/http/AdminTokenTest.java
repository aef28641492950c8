package org.mcptt.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.settings.SettingsSources;

class AdminTokenTest {
    @TempDir
    Path data;

    private AdminToken token(String setting) {
        return AdminToken.of(
                SettingsSources.load(List.of("data.dir=" + data, "admin.token=" + setting), Map.of(), null));
    }

    @Test
    void aTokenIsMadeOnceAndOnlyItsOwnerCanReadIt() throws IOException {
        token("");
        Path file = data.resolve("admin.token");
        String made = Files.readString(file).strip();

        assertThat(made).matches("[0-9a-f]{64}");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(token("").isIn("Bearer " + made)).isTrue();
    }

    @Test
    void anEmptyFileIsFilledAnew() throws IOException {
        Path file = Files.writeString(data.resolve("admin.token"), "\n");

        assertThat(token("").isIn("Bearer ")).isFalse();
        assertThat(file).content().isNotBlank();
    }

    @ParameterizedTest
    @CsvSource({
        "Bearer s3cret,true",
        "bearer  s3cret,true",
        "Bearer S3CRET,false",
        "Bearer s3cre,false",
        "Bearer s3cret2,false",
        "Basic s3cret,false",
        "s3cret,false",
        ",false"
    })
    void onlyTheWholeTokenAsABearerCounts(String header, boolean expected) {
        assertThat(token("s3cret").isIn(header)).isEqualTo(expected);
        assertThat(data).isEmptyDirectory();
    }
}
