package org.mcptt.server.access;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.persistence.AccessStore;
import org.mcptt.persistence.AccessStore.Account;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.UnavailableException;

/** The local accounts. They are read from memory, so that signing in needs no database. Any thread may call. */
public final class Accounts {
    /** The actor of admin.token. */
    public static final String ADMIN = "admin";

    static final int MAX = 1000;
    private static final String CHANGED = "account-changed";
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._@-]{0,63}");

    private final AccessStore store;
    private final Passwords passwords;
    private final Everywhere everywhere;
    private final InstantSource clock;
    private final Object editing = new Object();
    private volatile Map<String, Account> byName = Map.of();

    public Accounts(AccessStore store, Passwords passwords, Everywhere everywhere, InstantSource clock) {
        this.store = store;
        this.passwords = passwords;
        this.everywhere = everywhere;
        this.clock = clock;
        everywhere.answer(CHANGED, this::hear);
    }

    /** Names have no case. Empty if no account could have this one. */
    static Optional<String> name(String typed) {
        return Optional.of(typed.strip().toLowerCase(Locale.ROOT)).filter(NAME.asMatchPredicate());
    }

    static Role role(String stored) {
        return Keyword.find(Role.class, stored).orElse(Role.VIEWER);
    }

    public Collection<Account> all() {
        return byName.values();
    }

    public Optional<Account> find(String typed) {
        return name(typed).map(byName::get);
    }

    /** Makes up for news from another node that was lost. It blocks, and throws if the database does not answer. */
    @SuppressWarnings("ReferenceEquality") // Each change makes a new map, and what was read before it may be stale.
    public void reload() {
        Map<String, Account> before = byName;
        Map<String, Account> stored =
                store.loadAccounts().stream().collect(Collectors.toMap(Account::name, account -> account));
        synchronized (this) {
            if (byName == before) {
                byName = stored;
            }
        }
    }

    /** Adds or changes an account; a null password keeps the old one. Throws {@link MalformedException}. */
    public Account put(String typed, Role role, @Nullable String password) {
        String name = name(typed)
                .orElseThrow(
                        () -> new MalformedException(
                                "A name has 1 to 64 letters, digits and . _ @ - of ASCII, and starts with a letter or a digit."));
        if (name.equals(ADMIN)) {
            throw new MalformedException("The name admin is kept for admin.token.");
        }
        if (!byName.containsKey(name) && byName.size() >= MAX) {
            throw new MalformedException("There are " + MAX + " accounts, which is the most.");
        }
        Optional<String> hash = Optional.ofNullable(password).map(passwords::hash);
        Instant now = clock.instant();
        return edit(
                        name,
                        old -> hash.or(() -> old.map(Account::passwordHash))
                                .map(kept -> new Account(
                                        name,
                                        role.keyword(),
                                        kept,
                                        old.map(Account::created).orElse(now))))
                .orElseThrow(() -> new MalformedException("A new account needs a password."));
    }

    /** Empty if the account has been removed, or given another password, since it was read. */
    Optional<Account> changePassword(Account read, String password) {
        String hash = passwords.hash(password);
        return edit(
                        read.name(),
                        old -> old.map(stored -> stored.passwordHash().equals(read.passwordHash())
                                ? new Account(stored.name(), stored.role(), hash, stored.created())
                                : stored))
                .filter(stored -> stored.passwordHash().equals(hash));
    }

    public void remove(Account account) {
        edit(account.name(), old -> Optional.empty());
    }

    /** The database first, and then every node. */
    private Optional<Account> edit(String name, UnaryOperator<Optional<Account>> change) {
        synchronized (editing) {
            Optional<Account> after;
            try {
                after = store.update(name, change).toCompletableFuture().join();
            } catch (CompletionException e) {
                throw new UnavailableException(
                        "The database has not confirmed the change. It may yet take effect; look again when it is back.",
                        e);
            }
            ObjectNode news = JsonNodeFactory.instance.objectNode().put("name", name);
            after.ifPresent(account -> news.put("role", account.role())
                    .put("hash", account.passwordHash())
                    .put("created", account.created().toString()));
            everywhere.ask(CHANGED, news);
            return after;
        }
    }

    private synchronized JsonNode hear(JsonNode news) {
        String name = news.path("name").asText();
        Map<String, Account> changed = new HashMap<>(byName);
        changed.remove(name);
        if (news.has("hash")) {
            changed.put(
                    name,
                    new Account(
                            name,
                            news.path("role").asText(),
                            news.path("hash").asText(),
                            Instant.parse(news.path("created").asText())));
        }
        byName = changed;
        return JsonNodeFactory.instance.objectNode();
    }
}
