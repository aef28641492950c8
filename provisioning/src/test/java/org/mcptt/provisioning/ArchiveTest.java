package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.directory.Directory;

class ArchiveTest {
    private static final String USERS = "id,groups\nsip:a@b,sip:g@b\n";
    private static final String GROUP = "<group><list-service uri='sip:g@b'/></group>";
    private static final byte[] SET = Samples.zip("crew/users.csv", USERS, "crew/index", GROUP);

    private static void assertRefused(String name, byte[] zip, String message) {
        assertThatThrownBy(() -> Samples.read(name, zip))
                .isInstanceOf(ProvisioningException.class)
                .hasMessage(message);
    }

    @Test
    void itsFilesAreOneSetAndLitterIsPassedOver() {
        Provisioning read = Samples.read(
                "a.zip",
                Samples.zip(
                        "crew/",
                        "",
                        "__MACOSX/crew/._users.csv",
                        "\0",
                        "crew/.DS_Store",
                        "\0",
                        "crew\\Thumbs.db",
                        "\0",
                        "crew/~$users.csv",
                        "\0",
                        ".git/HEAD",
                        "x",
                        "./crew/users.csv",
                        USERS,
                        "crew/index",
                        GROUP));

        assertThat(read).isEqualTo(Samples.read("a.yaml", "groups: [{id: 'sip:g@b', type: chat, members: 'sip:a@b'}]"));
    }

    @Test
    void aFaultNamesTheFileWithin() {
        assertRefused(
                "a.zip",
                Samples.zip("1.xml", GROUP, "x\n/2.xml", GROUP),
                "a.zip/x /2.xml: line 1: a second document for sip:g@b; the first is in a.zip/1.xml, line 1");
    }

    @ParameterizedTest
    @CsvSource({"a.XLSX, any", "a.csv, [Content_Types].xml", "upload, mimetype", "a.zip, _rels/.rels"})
    void aWorkbookIsToBeSavedAsCsv(String name, String firstEntry) {
        assertRefused(name, Samples.zip(firstEntry, "x"), name + ": line 1: " + FileText.WORKBOOK);
    }

    @Test
    void aZipWithinAZipOrWithNothingIsRefused() {
        assertRefused(
                "a.zip",
                Samples.zip(List.of("b.zip".getBytes(UTF_8), SET)),
                "a.zip/b.zip: a ZIP within a ZIP is not read; unpack it");
        assertRefused("a.zip", Samples.zip(), "a.zip: the ZIP holds no files");
    }

    @Test
    void itsSizeUnpackedIsLimitedEvenInLitter() {
        assertRefused(
                "a.zip",
                Samples.zip(List.of(".big".getBytes(UTF_8), new byte[FileText.MAX_BYTES + 1])),
                "a.zip/.big: the file is larger than 64 MiB; split it");
    }

    @Test
    void aZipThatIsCutOffIsNeverReadInPart() {
        for (int length = 4; length < SET.length; length++) {
            byte[] part = Arrays.copyOf(SET, length);

            assertThatThrownBy(() -> Samples.read("a.zip", part)).hasMessageStartingWith("a.zip: the ZIP is damaged");
        }
    }

    @Property(seed = "1", tries = 500)
    void aDamagedZipIsRefusedOrStillSaysTheSame(@ForAll @IntRange(min = 4, max = 400) int at, @ForAll byte value) {
        byte[] damaged = SET.clone();
        damaged[at % SET.length] = value;
        Provisioning whole = Samples.read("a.zip", SET);
        try {
            assertThat(Samples.read("a.zip", damaged)).isEqualTo(whole);
        } catch (ProvisioningException e) {
            assertThat(e).hasMessageMatching("a.zip[:/][^\\r\\n]+");
        }
    }

    @Test
    void progressRisesThroughEachKindOfFile() {
        List<String> ids =
                IntStream.range(0, 500).mapToObj(i -> "sip:u" + i + "@b").toList();
        String json = "{\"users\": [\"" + String.join("\", \"", ids) + "\"]}";
        String yaml = "users:\n- " + String.join("\n- ", ids);
        for (byte[] file : List.of(
                json.getBytes(UTF_8),
                yaml.getBytes(UTF_8),
                ("id\n" + String.join("\n", ids)).getBytes(UTF_8),
                Samples.zip("a", json, "b", yaml))) {
            List<Double> told = new ArrayList<>();
            ProvisioningReader.read("upload", file, new Directory(), new ReadingListener() {
                @Override
                public void progress(double fraction) {
                    told.add(fraction);
                }
            });

            assertThat(told).isSorted().hasSizeBetween(50, 501);
            assertThat(told.get(0)).isLessThan(0.05);
            assertThat(told.get(told.size() - 1)).isBetween(0.85, 1.0);
        }
    }
}
