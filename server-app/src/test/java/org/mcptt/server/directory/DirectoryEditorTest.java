package org.mcptt.server.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.persistence.Database;
import org.mcptt.protocol.Identity;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.UnavailableException;

/** Two editors on one database, as two nodes have them. The test carries their messages. */
class DirectoryEditorTest {
    private static final Identity ALICE = Identity.of("sip:alice@x");
    private static final Identity FIRE = Identity.of("sip:fire@x");

    private Database database;
    private boolean up = true;
    private boolean answerLost;
    private Side one;
    private Side other;

    private final class Side implements Effects {
        final Directory directory = new Directory();
        final Everywhere everywhere = new Everywhere();
        final DirectoryEditor.Stale stale = new DirectoryEditor.Stale(everywhere);
        final DirectoryEditor editor = new DirectoryEditor(directory, new Store(), () -> up, this, everywhere, stale);

        void hears(Identity id) {
            everywhere.ask("directory", JsonNodeFactory.instance.arrayNode().add(id.toString()));
        }

        @Override
        public void check(DirectoryChange change) {}

        @Override
        public Runnable apply(DirectoryChange change) {
            directory.apply(change);
            return () -> {};
        }
    }

    private final class Store implements DirectoryStore {
        @Override
        public List<User> loadUsers() {
            return database.directory().loadUsers();
        }

        @Override
        public List<Group> loadGroups() {
            return database.directory().loadGroups();
        }

        @Override
        public List<FunctionalAlias> loadAliases() {
            return database.directory().loadAliases();
        }

        @Override
        public DirectoryChange load(Set<Identity> ids) {
            return database.directory().load(ids);
        }

        @Override
        public CompletionStage<Void> save(List<User> users, List<Group> groups, List<FunctionalAlias> aliases) {
            return apply(new DirectoryChange(users, groups, aliases, Set.of()));
        }

        @Override
        public CompletionStage<Void> apply(DirectoryChange change) {
            return database.directory().apply(change).thenRun(() -> {
                if (answerLost) {
                    throw new IllegalStateException("no answer");
                }
            });
        }
    }

    @BeforeEach
    void open(@TempDir Path folder) {
        database = Database.open(Database.embeddedUrl(folder), null, null, new SimpleMeterRegistry());
        one = new Side();
        other = new Side();
    }

    @AfterEach
    void close() {
        database.close();
    }

    private static DirectoryChange crew(int users) {
        List<User> all = Stream.concat(
                        Stream.of(ALICE), IntStream.range(1, users).mapToObj(n -> Identity.of("sip:" + n + "@x")))
                .map(User::of)
                .toList();
        return new DirectoryChange(
                all,
                List.of(Group.of(
                        FIRE,
                        GroupType.CHAT,
                        all.stream().map(user -> Member.of(user.id())).toList())),
                List.of(),
                Set.of());
    }

    @Test
    void anotherNodeReadsWhatItIsToldOfOnceTheDatabaseAnswers() {
        one.editor.edit(known -> crew(2));
        other.stale.everything();
        other.editor.catchUp();
        one.editor.edit(known -> Removal.ofUser(ALICE, known));

        up = false;
        other.hears(ALICE);
        other.hears(FIRE);
        assertThat(other.directory.isMember(FIRE, ALICE)).isTrue();
        up = true;
        other.editor.catchUp();

        assertThat(other.directory.users()).extracting(User::id).containsExactly(Identity.of("sip:1@x"));
        assertThat(other.directory.groups()).containsExactlyElementsOf(one.directory.groups());
    }

    @Test
    void aCommitWhoseAnswerIsLostIsFoundAgain() {
        answerLost = true;
        assertThatThrownBy(() -> one.editor.edit(known -> crew(1))).isInstanceOf(UnavailableException.class);
        assertThat(one.directory.users()).isEmpty();

        one.editor.catchUp();

        assertThat(one.directory.isMember(FIRE, ALICE)).isTrue();
    }

    @Test
    void anIdThatChangesItsKindIsOfOneKindEverywhere() {
        one.editor.edit(known -> new DirectoryChange(List.of(User.of(FIRE)), List.of(), List.of(), Set.of()));
        other.hears(FIRE);
        one.editor.edit(known -> Removal.ofUser(FIRE, known));
        one.editor.edit(known -> crew(1));

        other.hears(FIRE);

        assertThat(other.directory.user(FIRE)).isEmpty();
        assertThat(other.directory.group(FIRE)).isPresent();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 2500})
    void aChangeThatTheDatabaseRefusesInPartLeavesNothing(int users) {
        DirectoryChange good = crew(users);
        Group withOneMemberTwice =
                good.groups().get(0).withMembers(Map.of(ALICE, Member.of(ALICE), FIRE, Member.of(ALICE)));

        assertThatThrownBy(() -> one.editor.edit(
                        known -> new DirectoryChange(good.users(), List.of(withOneMemberTwice), List.of(), Set.of())))
                .isInstanceOf(UnavailableException.class);
        one.editor.catchUp();
        assertThat(one.directory.users()).isEmpty();

        assertThat(one.editor.edit(known -> good).users()).hasSize(users);
        assertThat(database.directory().loadUsers()).hasSize(users);
        assertThat(one.editor.edit(known -> good)).isEqualTo(DirectoryChange.NONE);
    }

    @Test
    void nothingIsChangedWhileTheDatabaseIsDown() {
        up = false;

        assertThatThrownBy(() -> one.editor.edit(known -> crew(1))).hasMessageContaining("nothing is changed");
        assertThat(database.directory().loadUsers()).isEmpty();
    }
}
