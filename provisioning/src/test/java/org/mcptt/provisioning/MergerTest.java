package org.mcptt.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.provisioning.Samples.ALICE;
import static org.mcptt.provisioning.Samples.BOB;
import static org.mcptt.provisioning.Samples.FIRE;
import static org.mcptt.provisioning.Samples.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;

class MergerTest {
    private static final String DOCUMENT = """
            users: [{id: sip:alice@example.org, name: Old, organisation: Fire, allow: all}]
            groups: [{id: sip:fire@example.org, type: chat, members: [{id: sip:alice@example.org, priority: 9}]}]
            """;
    private static final String ROWS = """
            id,name,organisation,groups
            sip:alice@example.org,New,,sip:fire@example.org
            sip:bob@example.org,Bob,,sip:fire@example.org
            """;

    private static Directory known() {
        Directory known = new Directory();
        Provisioning first = read("a.yaml", DOCUMENT);
        first.users().forEach(known::put);
        first.groups().forEach(known::put);
        return known;
    }

    @Test
    void rowsChangeOnlyWhatTheyHaveAValueFor() {
        Provisioning read = read("a.yaml", DOCUMENT, "b.csv", ROWS);

        User alice = read.users().get(0);
        assertThat(alice.name()).isEqualTo("New");
        assertThat(alice.organisation()).isEqualTo("Fire");
        assertThat(alice.allow()).containsExactlyInAnyOrder(UserPermission.values());
        assertThat(read.groups().get(0).type()).isEqualTo(GroupType.CHAT);
        assertThat(read.groups().get(0).members().values())
                .containsExactly(new Member(ALICE, 9, false, false, true, true, false), Member.of(BOB));
    }

    @Test
    void rowsGiveTheSameBeforeTheDocumentAfterItOrAtALaterStart() {
        Provisioning expected = read("a.yaml", DOCUMENT, "b.csv", ROWS);

        assertThat(read("b.csv", ROWS, "a.yaml", DOCUMENT)).isEqualTo(expected);
        assertThat(read(known(), "b.csv", ROWS)).isEqualTo(expected);
        assertThat(read(known(), "a.yaml", DOCUMENT, "b.csv", ROWS)).isEqualTo(expected);
    }

    @Test
    void anEntryReplacesAnEarlierOneSoThatPermissionsCanBeTakenAway() {
        String bare = "users: [{id: sip:alice@example.org}]";

        assertThat(read(known(), "b.yaml", bare)).isEqualTo(new Provisioning(List.of(User.of(ALICE)), List.of()));
        assertThat(read("a.yaml", DOCUMENT, "b.yaml", bare).users()).containsExactly(User.of(ALICE));
    }

    @Test
    void aMemberWithNoEntryBecomesAUserButAKnownOneIsLeftAlone() {
        Directory known = known();

        Provisioning read = read(
                known,
                "b.yaml",
                "groups: [{id: sip:fire@example.org, type: chat, members: [sip:alice@example.org, sip:bob@example.org]}]");

        assertThat(read.users()).containsExactly(User.of(BOB));
        assertThat(known.group(FIRE).orElseThrow().members()).containsOnlyKeys(ALICE);
    }

    @Test
    void referencesThatMustBeTypingErrorsAreRefused() {
        assertThatThrownBy(
                        () -> read("a.yaml", DOCUMENT, "b.csv", "id,groups\nsip:bob@example.org,sip:frie@example.org"))
                .hasMessageStartingWith("b.csv: line 2: unknown group sip:frie@example.org");
        assertThatThrownBy(() -> read(
                        known(), "b.yaml", "groups: [{id: sip:g@b, type: chat, members: [sip:Alice@example.org]}]"))
                .hasMessageEndingWith("has no user entry; did you mean sip:alice@example.org?");
        assertThatThrownBy(() ->
                        read(known(), "b.yaml", "groups: [{id: sip:g@b, type: chat, members: [sip:fire@example.org]}]"))
                .hasMessage("b.yaml: line 1: sip:fire@example.org is a group, so it cannot also be a user");
        assertThatThrownBy(
                        () -> read(known(), "b.yaml", "groups: [{id: sip:alice@example.org, type: chat, members: []}]"))
                .hasMessage("b.yaml: line 1: sip:alice@example.org is a user, so it cannot also be a group");
    }

    @Test
    void anImplicitAffiliationMayNameAStoredGroupOrWithNoGroupsInTheFilesAnotherServers() {
        String user = "users: [{id: sip:bob@example.org, implicit-affiliations: sip:fire@example.org}]";
        String other = "groups: [{id: sip:g@b, type: chat, members: []}]";

        assertThat(List.of(read("a.yaml", user), read(known(), "a.yaml", user, "b.yaml", other)))
                .allSatisfy(read ->
                        assertThat(read.users().get(0).implicitAffiliations()).containsExactly(FIRE));
    }

    @Test
    void aHundredThousandUsersCanShareOneGroup(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("users.csv"),
                IntStream.range(0, 100_000)
                        .mapToObj(i -> "sip:u" + i + "@b,sip:all@b\n")
                        .collect(Collectors.joining("", "id,groups\n", "")));

        Provisioning read = ProvisioningReader.read(List.of(file), new Directory());

        assertThat(read.users()).hasSize(100_000);
        assertThat(read.groups().get(0).members()).hasSize(100_000);
    }
}
