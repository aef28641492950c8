package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.provisioning.Samples.FIRE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;

class ExportTest {
    private static byte[] export(Directory directory, Export.Format format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Export(directory).write(format, out);
        return out.toByteArray();
    }

    /** The name does not tell the format. */
    private static Provisioning again(Directory directory, Export.Format format, Directory known) throws IOException {
        return ProvisioningReader.read("upload", export(directory, format), known, ReadingListener.NONE);
    }

    @Property(seed = "1", tries = 60)
    void anExportImportsToNoDifference(@ForAll long seed) throws IOException {
        Directory directory = Directories.of(seed);
        for (Export.Format format : Export.Format.values()) {
            Difference difference = Difference.of(again(directory, format, directory), directory);

            assertThat(IntStream.range(0, difference.size()).mapToObj(difference::describe))
                    .as("%s", format)
                    .isEmpty();
            assertThat(difference.users().unchanged()).hasSameSizeAs(directory.users());
        }
    }

    @Property(seed = "2", tries = 40)
    void yamlAndJsonCarryEverythingToAnEmptyServer(@ForAll long seed) throws IOException {
        Directory directory = Directories.of(seed);
        for (Export.Format format : List.of(Export.Format.YAML, Export.Format.JSON)) {
            Provisioning read = again(directory, format, new Directory());

            assertThat(read.users()).containsExactlyInAnyOrderElementsOf(directory.users());
            assertThat(read.groups()).containsExactlyInAnyOrderElementsOf(directory.groups());
            assertThat(read.aliases()).containsExactlyInAnyOrderElementsOf(directory.aliases());
        }
    }

    @Property(seed = "3", tries = 40)
    void xmlCarriesAllButTheKeysThatItHasNoElementFor(@ForAll long seed) throws IOException {
        Directory directory = Directories.of(seed);
        Provisioning read = again(directory, Export.Format.XML, new Directory());

        assertThat(read.users()).hasSameSizeAs(directory.users()).allSatisfy(user -> {
            User original = directory.profile(user.id());
            assertThat(ProvisioningJson.user(user).without("allow").toString())
                    .isEqualTo(ProvisioningJson.user(original)
                            .remove(List.of("allow", "barred-calls", "max-private-calls", "server", "server-psi"))
                            .toString());
            assertThat(user.allow())
                    .containsExactlyInAnyOrderElementsOf(original.allow().stream()
                            .filter(permission -> permission != UserPermission.REMOTE_GROUP_SELECTION_FOR_ANY_USER)
                            .toList());
        });
        assertThat(read.groups())
                .hasSameSizeAs(directory.groups())
                .allSatisfy(group -> assertThat(ProvisioningJson.group(group).toString())
                        .isEqualTo(ProvisioningJson.group(
                                        directory.group(group.id()).orElseThrow())
                                .remove(List.of(
                                        "ends-with-initiator", "queueing", "dual-floor", "server", "server-psi"))
                                .toString()));
    }

    @Property(seed = "4", tries = 40)
    void csvCarriesNamesAndMembershipsAndNoFormula(@ForAll long seed) throws IOException {
        Directory directory = Directories.of(seed);
        Provisioning read = again(directory, Export.Format.CSV, new Directory());

        assertThat(read.users()).hasSameSizeAs(directory.users()).allSatisfy(user -> {
            assertThat(user.name()).isEqualTo(directory.profile(user.id()).name());
            assertThat(user.organisation())
                    .isEqualTo(directory.profile(user.id()).organisation());
        });
        Directory copy = Samples.directory(read);
        directory
                .groups()
                .forEach(group -> directory
                        .users()
                        .forEach(user -> assertThat(copy.isMember(group.id(), user.id()))
                                .isEqualTo(directory.isMember(group.id(), user.id()))));
        String text = new String(export(directory, Export.Format.CSV), UTF_8);
        assertThat(text).startsWith("\ufeffid,name,organisation,groups\r\n").doesNotContainPattern("[;\n][ \"]*[-=+@]");
        assertThat(CSVParser.parse(text, CSVFormat.RFC4180).stream().flatMap(CSVRecord::stream))
                .noneMatch(cell -> cell.matches("\\s*[-=+@].*"));
    }

    @Property(seed = "5")
    void theGuardAgainstFormulasCanBeUndone(
            @ForAll @Chars({'=', '-', '\'', '"', ';', ' ', '\t', '\r', '\n', 'a'}) @StringLength(max = 8) String text) {
        assertThat(Spreadsheet.cell(text)).doesNotContainPattern("(^|[;\t\r\n])[ \"]*[-=]");
        assertThat(Spreadsheet.text(Spreadsheet.cell(text))).isEqualTo(text);
    }

    @Test
    void anEmptyDirectoryIsAFileThatCanBeRead() throws IOException {
        for (Export.Format format : List.of(Export.Format.YAML, Export.Format.JSON, Export.Format.CSV)) {
            assertThat(again(new Directory(), format, new Directory()))
                    .isEqualTo(new Provisioning(List.of(), List.of()));
        }
    }

    @Test
    void whatIsStoredIsNotTakenForATypingError() throws IOException {
        Directory directory = Samples.directory(Samples.read("a.json", """
                {"users": [{"id": "sip:a@b", "name": "a\\u00a0b\\ufeff", "organisation": "tel:1", "alert-group": "sip:far@c"}]}"""));
        directory.put(Group.of(FIRE, GroupType.CHAT, List.of()));

        for (Export.Format format : Export.Format.values()) {
            assertThat(again(directory, format, directory).users()).containsExactlyElementsOf(directory.users());
        }
    }

    @Test
    void aLetterOutsideTheBmpMayStandWhereTheYamlParserRefillsItsBuffer() {
        for (int shift = 0; shift < 2; shift++) {
            String yaml = "#" + " ".repeat(shift) + "\ud83d\ude92".repeat(600_000) + "\nusers: [sip:a@b]";

            assertThat(Samples.read("a.yaml", yaml).users()).hasSize(1);
        }
    }

    @Test
    void theFilesOfAZipStayInTheirFoldersAndDifferInMoreThanCase() throws IOException {
        List<String> names = new ArrayList<>();
        Archive.read("z", export(Directories.of(1), Export.Format.XML), entry -> names.add(entry.name()));

        assertThat(names)
                .hasSize(12)
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("z/(users|groups)/(sip|tel)_[a-z0-9_.@+()-]+\\.xml"));
    }
}
