package org.mcptt.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.persistence.AccessStore.Session;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.UnavailableException;

class AccessTest {
    private static final String PASSWORD = "correct horse battery";
    private static final String OTHER = "another long password";
    private static final Duration SHIFT = Duration.ofHours(16);
    private static final Duration WALL = Duration.ofDays(90);

    private final MemoryAccess store = new MemoryAccess();
    private Instant now = Instant.parse("2026-01-01T03:00:00Z");
    private final Node node = new Node("token", "rules");
    private final Access access = node.access;

    /** Nodes share only the store here, as when the news between them is lost. */
    private final class Node {
        final Accounts accounts;
        final ConsoleSessions sessions;
        final Access access;

        Node(String token, String oidc) {
            Passwords cheap = new Passwords(8, 1);
            accounts = new Accounts(store, cheap, new Everywhere(), () -> now);
            sessions = new ConsoleSessions(store, new Everywhere(), () -> now);
            access = new Access(accounts, sessions, cheap, new Access.Terms(token, oidc, SHIFT, WALL), () -> now);
            reload();
        }

        void reload() {
            accounts.reload();
            sessions.reload();
        }
    }

    @BeforeEach
    void addAlice() {
        node.accounts.put("Alice", Role.OPERATOR, PASSWORD);
    }

    private static InetAddress source(int number) {
        try {
            return InetAddress.getByAddress(new byte[] {127, 1, (byte) (number >> 8), (byte) number});
        } catch (UnknownHostException e) {
            throw new AssertionError(e);
        }
    }

    private Optional<Access.Entry> guess(String name, String password, int source, String... marks) {
        return access.signIn(name, password, source(source), List.of(marks));
    }

    private Access.Entry signIn(String name) {
        return guess(name, PASSWORD, 1).orElseThrow();
    }

    private static Grant vouched(Role role) {
        return new Grant("oidc:bob", role, Grant.Method.OIDC, null, () -> true);
    }

    @Test
    void onlyTheRightNameAndPasswordSignIn() {
        assertThat(access.grantOf(signIn(" ALICE").cookie()).orElseThrow())
                .extracting(Grant::name, Grant::role)
                .containsExactly("alice", Role.OPERATOR);
        assertThat(guess("alice", OTHER, 1)).isEmpty();
        assertThat(guess("alice", "", 1)).isEmpty();
        assertThat(guess("bob", PASSWORD, 1)).isEmpty();
        assertThat(guess("admin", "token", 1)).isEmpty();
        assertThat(access.signInWithToken("")).isEmpty();
        assertThat(access.signInWithToken("token").orElseThrow().grant())
                .extracting(Grant::name, Grant::role)
                .containsExactly("admin", Role.ADMINISTRATOR);
    }

    @Test
    void nothingInTheStoreSignsIn() {
        Access.Entry entry = signIn("alice");
        Session stored = store.sessions.values().iterator().next();

        assertThat(stored + store.accounts.get("alice").passwordHash())
                .doesNotContain(entry.cookie(), PASSWORD, Access.csrfToken(entry.cookie()));
        assertThat(access.grantOf(stored.id())).isEmpty();
        assertThat(access.grantOf(stored.stamp())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "admin, correct horse battery, kept for admin.token",
        "ADMIN, correct horse battery, kept for admin.token",
        "oidc:bob, correct horse battery, A name has",
        "<img src=x onerror=alert(1)>, correct horse battery, A name has",
        "=1+1, correct horse battery, A name has",
        "bob, eleven char, 12 to 256",
        "bob, , needs a password"
    })
    void aBadAccountIsRefused(String name, String password, String cause) {
        assertThatThrownBy(() -> node.accounts.put(name, Role.VIEWER, password))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
        assertThat(store.accounts).containsOnlyKeys("alice");
    }

    @Test
    void aChangeOfRoleHoldsAtOnceAndADemotionEndsWhatIsOpen() {
        Access.Entry entry = signIn("alice");

        node.accounts.put("alice", Role.ADMINISTRATOR, null);
        assertThat(entry.grant().lasting().getAsBoolean()).isTrue();

        node.accounts.put("alice", Role.VIEWER, null);
        assertThat(entry.grant().lasting().getAsBoolean()).isFalse();
        assertThat(access.grantOf(entry.cookie()).map(Grant::role)).contains(Role.VIEWER);
    }

    @Test
    void theSessionsOfARemovedAccountDoNotComeBackWithItsName() {
        Access.Entry entry = signIn("alice");

        node.accounts.remove(node.accounts.find("alice").orElseThrow());
        assertThat(entry.grant().lasting().getAsBoolean()).isFalse();

        addAlice();
        assertThat(access.grantOf(entry.cookie())).isEmpty();
    }

    @Test
    void aNewPasswordEndsEveryOldSession() {
        Access.Entry old = signIn("alice");
        assertThat(access.changePassword("alice", OTHER, OTHER)).isEmpty();
        assertThat(access.grantOf(old.cookie())).isPresent();

        Access.Entry renewed = access.changePassword("alice", PASSWORD, OTHER).orElseThrow();

        assertThat(access.grantOf(old.cookie())).isEmpty();
        assertThat(access.grantOf(renewed.cookie())).isPresent();
        assertThat(guess("alice", PASSWORD, 1)).isEmpty();
        assertThat(guess("alice", OTHER, 1)).isPresent();
    }

    @Test
    void onlyALocalViewerOutlastsAShift() {
        node.accounts.put("wall", Role.VIEWER, PASSWORD);
        node.accounts.put("promoted", Role.VIEWER, PASSWORD);
        List<Access.Entry> entries = List.of(
                signIn("wall"),
                signIn("promoted"),
                signIn("alice"),
                access.signInWithToken("token").orElseThrow(),
                access.admit(vouched(Role.VIEWER)).orElseThrow());
        node.accounts.put("promoted", Role.OPERATOR, null);
        Supplier<Stream<String>> signedIn = () -> entries.stream()
                .flatMap(entry -> access.grantOf(entry.cookie()).stream())
                .map(Grant::name);

        now = now.plus(SHIFT).minusSeconds(1);
        assertThat(signedIn.get()).hasSize(5);
        now = now.plusSeconds(1);
        assertThat(signedIn.get()).containsExactly("wall");
        now = now.plus(WALL).minus(SHIFT);
        assertThat(signedIn.get()).isEmpty();

        node.reload();
        assertThat(node.sessions.size()).isZero();
        assertThat(store.sessions).isEmpty();
    }

    @Test
    void aSessionSurvivesARestartUnlessItsCredentialHasChanged() {
        List<String> cookies = Stream.of(
                        signIn("alice"),
                        access.signInWithToken("token").orElseThrow(),
                        access.admit(vouched(Role.OPERATOR)).orElseThrow())
                .map(Access.Entry::cookie)
                .toList();
        Function<Node, Stream<String>> signedIn = at -> cookies.stream()
                .flatMap(cookie -> at.access.grantOf(cookie).stream())
                .map(Grant::name);

        assertThat(signedIn.apply(new Node("token", "rules"))).containsExactly("alice", "admin", "oidc:bob");
        assertThat(signedIn.apply(new Node("new token", "rules"))).containsExactly("alice", "oidc:bob");
        assertThat(signedIn.apply(new Node("token", ""))).containsExactly("alice", "admin");
    }

    @Test
    void aNodeThatMissedTheNewsCatchesUpFromTheStore() {
        Node other = new Node("token", "rules");
        String first = signIn("alice").cookie();
        String second = signIn("alice").cookie();
        other.reload();
        assertThat(other.access.grantOf(first)).isPresent();

        access.signOut(first);
        node.accounts.put("alice", Role.VIEWER, null);
        other.reload();

        assertThat(other.access.grantOf(first)).isEmpty();
        assertThat(other.access.grantOf(second).map(Grant::role)).contains(Role.VIEWER);
    }

    @Test
    void aStaleNodeDoesNotBringAnOldPasswordBack() {
        Node stale = new Node("token", "rules");
        node.accounts.put("alice", Role.OPERATOR, OTHER);

        assertThat(stale.access.changePassword("alice", PASSWORD, "chosen by a thief"))
                .isEmpty();
        stale.accounts.put("alice", Role.VIEWER, null);
        node.reload();

        assertThat(guess("alice", OTHER, 1).map(entry -> entry.grant().role())).contains(Role.VIEWER);
    }

    @Test
    void aReloadDoesNotUndoAChangeThatOvertookIt() {
        store.afterLoad = () -> node.accounts.put("alice", Role.VIEWER, null);

        node.reload();

        assertThat(signIn("alice").grant().role()).isEqualTo(Role.VIEWER);
    }

    @Test
    void signingInAndOutNeedsNoDatabaseAndIsNotUndoneByOneThatIsBehind() {
        String before = signIn("alice").cookie();
        store.down = true;

        access.signOut(before);
        String during = signIn("alice").cookie();
        node.reload();

        assertThat(access.grantOf(before)).isEmpty();
        assertThat(access.grantOf(during)).isPresent();
        assertThatThrownBy(() -> node.accounts.put("alice", Role.VIEWER, null))
                .isInstanceOf(UnavailableException.class);
        assertThat(access.grantOf(during).map(Grant::role)).contains(Role.OPERATOR);
        store.waiting.forEach(Runnable::run);
        assertThat(Stream.of(before, during)
                        .filter(cookie -> new Node("token", "rules")
                                .access
                                .grantOf(cookie)
                                .isPresent()))
                .containsExactly(during);
    }

    @Test
    void aScriptThatSignsInOftenEndsOnlyItsOwnSessions() {
        String alice = signIn("alice").cookie();
        List<String> cookies = new ArrayList<>();
        for (int i = 0; i <= ConsoleSessions.MAX_OF_NAME; i++) {
            now = now.plusSeconds(1);
            cookies.add(access.signInWithToken("token").orElseThrow().cookie());
        }

        assertThat(cookies)
                .filteredOn(cookie -> access.grantOf(cookie).isEmpty())
                .containsExactly(cookies.get(0));
        assertThat(access.grantOf(alice)).isPresent();
        assertThat(store.sessions).hasSize(ConsoleSessions.MAX_OF_NAME + 1);
    }

    @Test
    void allSessionsTogetherAreBounded() {
        IntStream.range(0, ConsoleSessions.MAX)
                .forEach(i -> store.addSession(new Session("id" + i, "oidc:" + i, "viewer", "", now, now.plus(SHIFT))));
        node.reload();

        assertThat(access.grantOf(signIn("alice").cookie())).isPresent();
        assertThat(node.sessions.size()).isEqualTo(ConsoleSessions.MAX);
    }

    @ParameterizedTest
    @ValueSource(strings = {"alice", "nobody"})
    void guessesAreSlowedAlikeWhetherOrNotTheNameExists(String name) {
        for (int i = 0; i < Throttle.GUESSES; i++) {
            assertThat(guess(name, OTHER, 1)).isEmpty();
        }

        assertThatThrownBy(() -> guess(name.toUpperCase(Locale.ROOT), PASSWORD, 1))
                .hasMessage("Too many wrong passwords. Try again in 60 s.");
        assertThat(guess(name, OTHER, 2)).isEmpty();
        now = now.plusSeconds(60);
        assertThat(guess(name, OTHER, 1)).isEmpty();
        assertThatThrownBy(() -> guess(name, OTHER, 1)).isInstanceOf(TryLaterException.class);
    }

    @Test
    void oneSourceCannotTryEveryName() {
        for (int i = 0; i < Throttle.GUESSES_OF_SOURCE; i++) {
            assertThat(guess("name" + i, OTHER, 1)).isEmpty();
        }

        assertThatThrownBy(() -> guess("alice", PASSWORD, 1)).isInstanceOf(TryLaterException.class);
        assertThat(guess("alice", PASSWORD, 2)).isPresent();
    }

    @Test
    void strangersCannotLockOutABrowserThatHasSignedInBefore() {
        node.accounts.put("bob", Role.VIEWER, PASSWORD);
        String mark = signIn("alice").mark().orElseThrow();
        String markOfBob = signIn("bob").mark().orElseThrow();
        for (int i = 0; i < Throttle.GUESSES_AT_NAME; i++) {
            assertThat(guess("alice", OTHER, i / Throttle.GUESSES)).isEmpty();
        }

        assertThatThrownBy(() -> guess("alice", PASSWORD, 999, markOfBob)).isInstanceOf(TryLaterException.class);
        assertThat(guess("alice", PASSWORD, 1, markOfBob, mark).flatMap(Access.Entry::mark))
                .contains(mark);
        for (int i = 0; i < Throttle.GUESSES; i++) {
            assertThat(guess("alice", OTHER, 1, mark)).isEmpty();
        }
        assertThatThrownBy(() -> guess("alice", PASSWORD, 1, mark)).isInstanceOf(TryLaterException.class);
    }

    @Test
    void theCountsAreBoundedInMemory() {
        Allowance allowance = new Allowance(() -> now, 1, Duration.ofMinutes(1));
        IntStream.rangeClosed(0, Allowance.MAX_KEYS).forEach(key -> allowance.take("key" + key));

        assertThat(allowance.delay("key0")).isZero();
        assertThat(allowance.delay("key1")).isEqualTo(Duration.ofMinutes(1));
    }
}
