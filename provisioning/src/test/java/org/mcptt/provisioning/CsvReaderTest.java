package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.provisioning.Samples.ALICE;
import static org.mcptt.provisioning.Samples.BOB;
import static org.mcptt.provisioning.Samples.read;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

class CsvReaderTest {
    private static final String HEADER = "id,name,organisation,groups\n";
    private static final String ROWS = """
            sip:alice@example.org,"Example, Alice",Fire,sip:fire@example.org sip:all@example.org
            sip:bob@example.org,,,sip:all@example.org
            """;

    @Test
    void readsUsersAndTheirGroups() {
        Provisioning read = read("a.csv", HEADER + ROWS);

        assertThat(read.users()).extracting(User::id).containsExactly(ALICE, BOB);
        assertThat(read.users()).extracting(User::name).containsExactly("Example, Alice", "");
        assertThat(read.users()).extracting(User::organisation).containsExactly("Fire", "");
        assertThat(read.groups())
                .containsExactly(
                        Group.of(
                                Identity.of("sip:all@example.org"),
                                GroupType.PREARRANGED,
                                List.of(Member.of(ALICE), Member.of(BOB))),
                        Group.of(Samples.FIRE, GroupType.PREARRANGED, List.of(Member.of(ALICE))));
    }

    static Stream<String> savedOtherwise() {
        String semicolons = (HEADER + ROWS).replace(',', ';').replace("\"Example; Alice\"", "Example, Alice");
        return Stream.of(
                semicolons,
                "sep=;\n" + semicolons,
                semicolons.replace(';', '\t'),
                semicolons.replace(";", " | "),
                " ID , \"Name\",Organization,GROUPS,,\n" + ROWS.replace("\n", ",,\n"),
                HEADER.replace("\n", ",Remarks\n") + ROWS.replace("\n", ",night shift\n"),
                "Radio users,,,\n\n" + HEADER + ",,,\n# a comment, with a comma\n" + ROWS + "\n \n" + HEADER,
                HEADER + "#,\"a comment with an open quote\n" + ROWS,
                HEADER + ROWS.replace("org sip:all", "org;sip:all"),
                HEADER
                        + ROWS.replace(
                                "sip:fire@example.org sip:all@example.org",
                                "\"sip:fire@example.org,\nsip:all@example.org\""),
                HEADER + ROWS.replace("Example, Alice", "Example,\nAlice").replace("Fire", "Fire" + (char) 0xa0),
                "groups,id,organisation,name\nsip:all@example.org,sip:bob@example.org\n"
                        + "sip:all@example.org sip:fire@example.org,sip:alice@example.org,Fire,\"Example, Alice\"");
    }

    @ParameterizedTest
    @MethodSource("savedOtherwise")
    void theSameTableSavedOtherwiseGivesTheSameResult(String text) {
        assertThat(read("a.csv", text)).isEqualTo(read("a.csv", HEADER + ROWS));
        assertThat(read("a.txt", text)).isEqualTo(read("a.csv", HEADER + ROWS));
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(ROWS + HEADER, "1: no header row"),
                Arguments.of("id,name,group\n", "1: unknown column \"group\"; did you mean \"groups\"?"),
                Arguments.of("id,name,organisation,groups,allow\n", "1: \"allow\" cannot be a column"),
                Arguments.of("\nid,name,Name\n", "2: the column \"Name\" is given twice"),
                Arguments.of(HEADER + "\n,Alice,,\n", "3: the row has no id"),
                Arguments.of(HEADER + "sip:a@b,\"two\nlines\",,\n\nalice,,,", "5: id: not a sip: or tel: URI: alice"),
                Arguments.of(
                        HEADER + ROWS + "sip:bob@example.org",
                        "4: duplicate id sip:bob@example.org, first given on line 3"),
                Arguments.of(HEADER + "sip:a@b,Example, Alice,Fire,sip:g@b", "2: the cell \"sip:g@b\" has no column"),
                Arguments.of(
                        HEADER + "sip:a@b;Alice;Fire;", "2: the row is separated by \";\", but the header by \",\""),
                Arguments.of(HEADER + "sip:a@b,Alice,sip:g@b", "2: organisation is a URI"),
                Arguments.of(HEADER + "sip:a@b,,,fire-1", "2: groups: not a sip: or tel: URI: fire-1"),
                Arguments.of(HEADER + "sip:a@b\nsip:c@b,\"Carol,,\nsip:d@b,,,\n", "3: not valid CSV"),
                Arguments.of(HEADER + "sip:a@b,\"Alice,,\nsip:c@b,Carol\",,\n", "2: name runs on into the next row"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("faults")
    void aFaultIsNamedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read("a.csv", text))
                .isInstanceOf(ProvisioningException.class)
                .hasMessageStartingWith("a.csv: line " + message);
    }
}
