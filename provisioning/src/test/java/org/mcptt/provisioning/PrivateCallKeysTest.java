package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.provisioning.Samples.ALICE;
import static org.mcptt.provisioning.Samples.BOB;
import static org.mcptt.provisioning.Samples.read;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

class PrivateCallKeysTest {
    private static final Identity CHIEF = Identity.of("sip:chief@x");
    private static final Identity DRIVER = Identity.of("sip:driver@x");
    private static final String DOCUMENT = """
            users:
              - id: sip:alice@example.org
                private-call-list: [sip:bob@example.org, "tel:+1", sip:bob@EXAMPLE.org]
                Incoming_Private_Call_List: tel:+2
                max-private-calls: 3
                emergency-private-recipient: tel:+3
                call-transfer-list: tel:+4
                remote-group-selection-list: tel:+5
            groups:
              - {id: sip:fire@x, type: chat, members: [sip:bob@example.org]}
            functional-aliases:
              - {id: sip:driver@x, users: []}
              - id: sip:chief@x
                name: Chief
                users: [sip:alice@example.org, "tel:+6"]
                max-activations: 2
                take-over: yes
                may-call: sip:driver@x
                may-be-called-by: [sip:chief@x]
            """;

    @Test
    void eachKeyReachesItsFieldOutlastsACsvRowAndIsWrittenBack() {
        Provisioning read = read("a.yaml", DOCUMENT, "b.csv", "id,name\nsip:alice@example.org,Alice\n");

        assertThat(read.users()).extracting(User::id).containsExactly(ALICE, BOB);
        assertThat(read.users().get(0).privateCalls())
                .isEqualTo(new PrivateCallRules(
                        Set.of(BOB, tel(1)),
                        Set.of(tel(2)),
                        OptionalInt.of(3),
                        Optional.of(tel(3)),
                        Set.of(tel(4)),
                        Set.of(tel(5))));
        assertThat(read.aliases())
                .containsExactly(
                        new FunctionalAlias(
                                CHIEF, "Chief", Set.of(ALICE, tel(6)), 2, true, Set.of(DRIVER), Set.of(CHIEF)),
                        bare(DRIVER));
        assertThat(read("a.json", ProvisioningJson.write(read))).isEqualTo(read);
    }

    @Test
    void whatIsNotGivenIsNotWritten() {
        assertThat(ProvisioningJson.write(read("a.yaml", "users: [sip:a@x]\nfunctional-aliases: []")))
                .isEqualToIgnoringWhitespace("""
                        {"users": [{"id": "sip:a@x", "name": "", "organisation": "", "allow": []}], "groups": []}""");
    }

    @Test
    void aLaterEntryReplacesAnEarlierOneWithItsFaults() {
        String faulty =
                DOCUMENT.replace("may-call: sip:driver", "may-call: sip:nobody").replace("tel:+4", "sip:fire@x");

        Provisioning read = read(
                "a.yaml",
                faulty,
                "b.yaml",
                "users: sip:alice@example.org\nfunctional-aliases: {id: sip:chief@x, users: []}");

        assertThat(read.users()).contains(User.of(ALICE));
        assertThat(read.aliases()).containsExactly(bare(CHIEF), bare(DRIVER));
    }

    @Test
    void aStoredAliasCanBeNamedAndKeepsItsId() {
        Directory known = new Directory();
        known.put(bare(DRIVER));

        assertThat(read(known, "a.yaml", "functional-aliases: {id: sip:chief@x, users: [], may-call: sip:driver@x}")
                        .aliases())
                .extracting(FunctionalAlias::id)
                .containsExactly(CHIEF);
        assertThatThrownBy(() -> read(known, "a.csv", "id\nsip:driver@x\n"))
                .hasMessage("a.csv: line 2: sip:driver@x is a functional alias, so it cannot also be a user");
        assertThatThrownBy(() -> read(known, "a.yaml", "groups: {id: sip:driver@x, type: chat, members: []}"))
                .hasMessage("a.yaml: line 1: sip:driver@x is a functional alias, so it cannot also be a group");
    }

    @Test
    void anAliasCannotTakeTheIdOfAStoredUser() {
        Directory known = new Directory();
        known.put(User.of(DRIVER));

        assertThatThrownBy(() -> read(known, "a.yaml", DOCUMENT))
                .hasMessage("a.yaml: line 12: sip:driver@x is a user, so it cannot also be a functional alias");
    }

    @Test
    void aListHasALimit() {
        String full = "users:\n- id: sip:a@x\n  private-call-list:\n" + "  - tel:+1\n".repeat(Limits.LISTED_IDS);

        assertThat(read("a.yaml", full).users().get(0).privateCalls().callable())
                .containsExactly(tel(1));
        assertThatThrownBy(() -> read("a.yaml", full + "  - tel:+2\n"))
                .hasMessage("a.yaml: line 10004: private-call-list has more than 10000 entries");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            list: [sip:bob         | list: [sip:Bob      | line 3: unknown user sip:Bob@example.org; did you mean sip:bob@example.org?
            tel:+2                 | sip:fire@x          | line 4: sip:fire@x is a group, but only a user can be named here
            list: [sip:bob@example.org | list: [sip:Chief@x | line 3: unknown functional alias sip:Chief@x; did you mean sip:chief@x?
            tel:+4                 | sip:fire@x          | line 7: sip:fire@x is a group, but only a user or a functional alias can be named here
            calls: 3               | calls: 0            | line 5: max-private-calls must be a whole number from 1
            tel:+3                 | [sip:a@x, sip:b@x]  | line 6: emergency-private-recipient must be a single value
            tel:+3                 | sip:chief@x         | line 6: sip:chief@x is a functional alias, but only a user can be named here
            tel:+4                 | bob                 | line 7: call-transfer-list: not a sip: or tel: URI
            tel:+5                 | sip:a@x,sip:b@x     | line 8: remote-group-selection-list must be one URI
            members: [sip:bob@example.org | members: [sip:chief@x | line 10: sip:chief@x is a functional alias, so it cannot also be a user
            {id: sip:driver@x      | {id: sip:fire@x     | line 12: duplicate id sip:fire@x, first given on line 10
            users: []              | name: Driver        | line 12: a functional alias needs the key "users"
            users: [sip:alice      | users: [sip:Alice   | line 15: unknown user sip:Alice@example.org
            activations: 2         | activations: 0      | line 16: max-activations must be a whole number from 1
            take-over              | takeovr             | line 17: unknown functional alias key "takeovr"; did you mean "take-over"?
            may-call: sip:driver   | may-call: sip:drivr | line 18: unknown functional alias sip:drivr@x
            by: [sip:chief         | by: [sip:fire       | line 19: sip:fire@x is a group, but only a functional alias can be named here
            """)
    void aFaultIsNamedWithItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> read("a.yaml", DOCUMENT.replace(good, bad)))
                .hasMessageStartingWith("a.yaml: " + message);
    }

    @Test
    void anAliasIsFaultedWhereItMayNotStandAndNotWhereItMay() {
        assertThatThrownBy(() ->
                        read("a.yaml", DOCUMENT.replace("tel:+1", "sip:chief@x").replace("tel:+5", "sip:chief@x")))
                .hasMessageStartingWith("a.yaml: line 8: sip:chief@x is a functional alias");
    }

    private static Identity tel(int number) {
        return Identity.of("tel:+" + number);
    }

    private static FunctionalAlias bare(Identity id) {
        return new FunctionalAlias(id, "", Set.of(), 1, false, Set.of(), Set.of());
    }
}
