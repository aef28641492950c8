package org.mcptt.server.access;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.mcptt.persistence.AccessStore.Account;
import org.mcptt.persistence.AccessStore.Session;

/**
 * Signs people in, and says what a cookie is good for. A session is stamped with the credential that it was given for, and
 * so ends with that. Any thread may call; what checks a password may throw {@link TryLaterException}.
 */
public final class Access {
    /** No account's name has a colon, so the provider cannot pass anyone off as one. */
    public static final String OIDC_PREFIX = "oidc:";

    /**
     * @param oidc the settings by which the provider's people get their roles, in any one form
     * @param viewerLifetime for local accounts alone, as the provider is not asked again while a session lasts
     */
    public record Terms(String adminToken, String oidc, Duration lifetime, Duration viewerLifetime) {
        @Override
        public String toString() {
            return "Terms";
        }
    }

    /**
     * A new session.
     *
     * @param mark for the browser to show at its next sign-in by password, so that it is no stranger
     */
    public record Entry(String cookie, Grant grant, Optional<String> mark) {}

    private final Accounts accounts;
    private final ConsoleSessions sessions;
    private final Passwords passwords;
    private final Terms terms;
    private final InstantSource clock;
    private final Throttle throttle;

    public Access(Accounts accounts, ConsoleSessions sessions, Passwords passwords, Terms terms, InstantSource clock) {
        this.accounts = accounts;
        this.sessions = sessions;
        this.passwords = passwords;
        this.terms = terms;
        this.clock = clock;
        throttle = new Throttle(clock);
    }

    public static String csrfToken(String cookie) {
        return Secrets.derive(cookie, "csrf");
    }

    /** Empty if the name or the password is wrong. The marks are those that the browser has been given. */
    public Optional<Entry> signIn(String name, String password, InetAddress source, List<String> marks) {
        Optional<Account> account = accounts.find(name);
        String hash = account.map(Account::passwordHash).orElse(null);
        String key = Objects.requireNonNullElseGet(hash, Secrets::random);
        Optional<String> mark =
                marks.stream().filter(shown -> isMark(shown, key)).findFirst();
        BooleanSupplier guess = () -> passwords.matches(password, hash, mark.isPresent());
        boolean right = mark.isPresent()
                ? throttle.ofKnown(mark.get(), guess)
                : throttle.ofStranger(Accounts.name(name).orElse(""), source, guess);
        return account.filter(found -> right).flatMap(found -> open(found, mark));
    }

    /** It is not throttled, as the same token can be tried on every route. */
    public Optional<Entry> signInWithToken(String token) {
        return Secrets.same(token.strip(), terms.adminToken())
                ? open(Accounts.ADMIN, Role.ADMINISTRATOR, terms.adminToken(), Optional.empty())
                : Optional.empty();
    }

    /** For someone whom the OpenID provider has vouched for. */
    public Optional<Entry> admit(Grant vouched) {
        return open(vouched.name(), vouched.role(), terms.oidc(), Optional.empty());
    }

    /** Ends the account's sessions, and gives a new one. Empty if the old password is wrong. */
    public Optional<Entry> changePassword(String name, String old, String password) {
        return accounts.find(name)
                .filter(account -> throttle.ofKnown(name, () -> passwords.matches(old, account.passwordHash(), true)))
                .flatMap(account -> accounts.changePassword(account, password))
                .flatMap(account -> open(account, Optional.empty()));
    }

    public void signOut(String cookie) {
        sessions.end(id(cookie));
    }

    public Optional<Grant> grantOf(String cookie) {
        return Secrets.isWellFormed(cookie)
                ? sessions.find(id(cookie)).flatMap(session -> grantOf(cookie, session))
                : Optional.empty();
    }

    private Optional<Grant> grantOf(String cookie, Session session) {
        if (session.name().equals(Accounts.ADMIN)) {
            return grant(cookie, session, Grant.Method.TOKEN, Role.ADMINISTRATOR, terms.adminToken());
        }
        if (session.name().startsWith(OIDC_PREFIX)) {
            return grant(cookie, session, Grant.Method.OIDC, Accounts.role(session.role()), terms.oidc());
        }
        return accounts.find(session.name())
                .flatMap(account -> grant(
                        cookie, session, Grant.Method.PASSWORD, Accounts.role(account.role()), account.passwordHash()));
    }

    private Optional<Grant> grant(String cookie, Session session, Grant.Method method, Role role, String credential) {
        // A viewer who is promoted does not keep a viewer's lifetime.
        Instant expires =
                Collections.min(List.of(session.expires(), session.opened().plus(lifetime(session.name(), role))));
        if (!expires.isAfter(clock.instant()) || !Secrets.same(session.stamp(), stamp(cookie, credential))) {
            return Optional.empty();
        }
        return Optional.of(new Grant(
                session.name(),
                role,
                method,
                expires,
                () -> grantOf(cookie).filter(now -> now.role().includes(role)).isPresent()));
    }

    private Optional<Entry> open(Account account, Optional<String> mark) {
        String hash = account.passwordHash();
        return open(
                account.name(),
                Accounts.role(account.role()),
                hash,
                mark.or(() -> Optional.of(mark(Secrets.random(), hash))));
    }

    /** Empty if the credential has changed meanwhile. */
    private Optional<Entry> open(String name, Role role, String credential, Optional<String> mark) {
        String cookie = Secrets.random();
        Instant now = clock.instant();
        sessions.add(new Session(
                id(cookie), name, role.keyword(), stamp(cookie, credential), now, now.plus(lifetime(name, role))));
        return grantOf(cookie).map(grant -> new Entry(cookie, grant, mark));
    }

    private Duration lifetime(String name, Role role) {
        return role == Role.VIEWER && !name.startsWith(OIDC_PREFIX) ? terms.viewerLifetime() : terms.lifetime();
    }

    private static String id(String cookie) {
        return Secrets.derive(cookie, "id");
    }

    private static String stamp(String cookie, String credential) {
        return Secrets.derive(cookie, "stamp " + credential);
    }

    private static String mark(String nonce, String passwordHash) {
        return nonce + Secrets.derive(passwordHash, nonce);
    }

    private static boolean isMark(String shown, String passwordHash) {
        return Secrets.same(shown, mark(shown.substring(0, shown.length() / 2), passwordHash));
    }
}
