package org.mcptt.server.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.Everywhere;
import org.mcptt.server.access.Actor;
import org.mcptt.server.access.Role;
import org.mcptt.server.directory.ConflictException;
import org.mcptt.server.listing.Described;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.listing.UnavailableException;

class ImportsTest {
    private static final Actor ADMIN = new Actor("night-shift", Role.ADMINISTRATOR, "127.0.0.1");
    private static final Identity ALICE = Identity.of("sip:alice@b");
    private static final String CREW = "id,name,groups\nsip:alice@b,Alice,sip:g@b\nsip:bob@b,Bob,sip:g@b\n";
    private static final long HEAP = 16L << 20;

    private final Directory directory = new Directory();
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final List<String> audit = new ArrayList<>();
    private Instant now = Instant.parse("2026-03-01T03:00:00Z");
    private long used;
    private long garbage;
    private Runnable beforeEdit = () -> {};
    private final HeapGuard heap = new HeapGuard(HEAP, () -> used + garbage, () -> garbage = 0);
    private final Imports imports = new Imports(
            directory,
            new Importer(
                    directory,
                    this::edit,
                    change -> change.groups().stream()
                            .filter(group -> group.server().isPresent())
                            .forEach(group -> {
                                throw new ConflictException("It takes a restart.");
                            }),
                    (actor, action, target, status, detail) -> audit.add(actor.name() + " " + status + " " + detail),
                    heap,
                    () -> now),
            tasks::add,
            heap,
            () -> now);
    private final ClusterImports api = new ClusterImports(imports, new Everywhere());

    private void edit(Function<Directory, DirectoryChange> plan) {
        beforeEdit.run();
        DirectoryChange change = plan.apply(directory);
        change.users().forEach(directory::put);
        change.groups().forEach(directory::put);
    }

    private String start(String name, String text, boolean dryRun) {
        return imports.start(name, dryRun, ADMIN, limit -> text.getBytes(UTF_8))
                .path("id")
                .asText();
    }

    private JsonNode finish(String id) {
        while (!tasks.isEmpty()) {
            now = now.plusSeconds(1);
            tasks.remove().run();
        }
        return api.get(id);
    }

    private String dryRun() {
        return finish(start("crew.csv", CREW, true)).path("id").asText();
    }

    private static void assertRefused(int status, Runnable request) {
        assertThatThrownBy(request::run)
                .isInstanceOfSatisfying(
                        ImportRefusal.class, e -> assertThat(e.status()).isEqualTo(status));
    }

    @Test
    void aDryRunShowsTheDifferenceAndItsApplicationStoresItOnce() throws IOException {
        directory.put(User.of(ALICE));
        String id = dryRun();
        Page first = api.differences(id, new PageRequest(2, null));
        Page second = api.differences(id, new PageRequest(2, first.after()));

        Described.assertKeysAreThoseOf("Import", api.get(id));
        Described.assertKeysAreThoseOf("ImportCounts", api.get(id).at("/summary/users"));
        Described.assertKeysAreThoseOf("ImportDifference", first.items().get(0));
        assertThat(first.items())
                .extracting(item -> item.path("change").asText())
                .containsExactly("changed", "added");
        assertThat(second.items()).extracting(item -> item.path("id").asText()).containsExactly("sip:g@b");
        assertThat(second.after()).isNull();
        assertThat(directory.users()).containsExactly(User.of(ALICE));

        assertThat(api.apply(id, ADMIN).path("state").asText()).isEqualTo("storing");
        assertRefused(409, () -> api.apply(id, ADMIN));
        assertThat(finish(id).path("state").asText()).isEqualTo("done");
        assertThat(directory.users()).extracting(User::name).containsExactlyInAnyOrder("Alice", "Bob");
        assertThat(audit)
                .containsExactly(
                        "night-shift 200 crew.csv: users 1 added, 1 changed; groups 1 added, 0 changed;"
                                + " functional aliases 0 added, 0 changed. It changed the user sip:alice@b: name \"\" to \"Alice\"");
        assertRefused(409, () -> api.apply(id, ADMIN));
    }

    @Test
    void aDryRunIsOutdatedByAChangeToItsEntriesOnly() {
        String outdated = dryRun();
        directory.put(User.of(ALICE));
        String current = dryRun();
        directory.put(User.of(Identity.of("sip:other@b")));

        assertRefused(409, () -> api.apply(outdated, ADMIN));
        api.apply(current, ADMIN);
        assertThat(finish(current).path("state").asText()).isEqualTo("done");
    }

    @Test
    void anEditThatComesBetweenIsNeverOverwritten() {
        String approved = dryRun();
        api.apply(approved, ADMIN);
        beforeEdit = () -> directory.put(User.of(ALICE));

        assertThat(finish(approved).path("error").asText()).contains("changed since the dry run");
        assertThat(directory.groups()).isEmpty();

        Identity group = Identity.of("sip:g@b");
        beforeEdit = () -> directory.put(Group.of(group, GroupType.CHAT, List.of()));

        assertThat(finish(start("crew.csv", CREW, false))
                        .at("/summary/groups/changed")
                        .intValue())
                .isOne();
        assertThat(directory.group(group).map(Group::type)).contains(GroupType.CHAT);
    }

    @Test
    void aFaultOrAFailingStoreStoresNothingAndIsAudited() {
        String faulty = start("crew.csv", CREW + "carol\n", false);

        assertThat(finish(faulty).path("state").asText()).isEqualTo("failed");
        assertRefused(409, () -> api.differences(faulty, new PageRequest(1, null)));

        beforeEdit = () -> {
            throw new UnavailableException("The database does not answer.", new IOException());
        };
        JsonNode unstored = finish(start("crew.csv", CREW, false));

        assertThat(unstored.at("/summary/users/added").intValue()).isZero();
        assertThat(directory.users()).isEmpty();
        assertThat(audit)
                .containsExactly(
                        "night-shift 400 crew.csv: line 4: id: not a sip: or tel: URI: carol",
                        "night-shift 503 crew.csv: The database does not answer.");
    }

    @Test
    void deadEndsAreWarnings() {
        directory.put(Group.of(Identity.of("sip:g@b"), GroupType.CHAT, List.of()));

        assertThat(finish(start("a.yaml", "users: {id: 'sip:a@b', alert-group: 'sip:g@b'}", true))
                        .path("warnings"))
                .singleElement()
                .asString()
                .contains("sip:a@b cannot use their alert-group");
    }

    @Test
    void onlySoManyRunAndAFailedUploadGivesItsPlaceBack() {
        assertThatThrownBy(() -> imports.start("a", true, ADMIN, limit -> {
                    throw new MalformedException("cut off");
                }))
                .hasMessage("cut off");
        List<String> ids = Stream.generate(() -> start("a", CREW, true))
                .limit(Imports.MAX_RUNNING)
                .toList();

        assertRefused(429, () -> start("a", CREW, true));
        finish(ids.get(0));
        assertThat(dryRun()).isNotIn(ids);
    }

    @Test
    void theOldestAreForgottenByNumberBySizeAndByAge() {
        List<String> ids =
                Stream.generate(this::dryRun).limit(Imports.MAX_KEPT + 1).toList();

        assertThat(ids).filteredOn(imports::has).isEqualTo(ids.subList(1, ids.size()));

        String large = CREW + "#".repeat((int) heap.largestFile() / 2);
        String first = finish(start("a.csv", large, true)).path("id").asText();
        String second = finish(start("a.csv", large, true)).path("id").asText();

        assertRefused(404, () -> api.get(first));
        assertThat(imports.has(second)).isTrue();

        now = now.plus(Imports.KEPT_FOR).plusSeconds(1);

        assertRefused(404, () -> api.get(second));
    }

    @Test
    void aFullHeapEndsTheImportButGarbageDoesNot() {
        garbage = HEAP;
        assertThat(finish(start("a", CREW, true)).path("state").asText()).isEqualTo("done");

        used = HEAP * 4 / 5;
        assertThat(finish(start("a", CREW, false)).path("error").asText()).contains("too little memory");
        assertThat(directory.users()).isEmpty();
    }

    @Test
    void aDryRunFailsForAChangeThatTheServerCouldNotFollow() {
        JsonNode job = finish(
                start("a.yaml", "groups: [{id: 'sip:g@b', type: chat, server: 'sip:127.0.0.9', members: []}]", true));

        assertThat(job.path("error").asText()).isEqualTo("It takes a restart.");
    }
}
