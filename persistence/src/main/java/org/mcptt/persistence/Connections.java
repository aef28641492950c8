package org.mcptt.persistence;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.h2.api.ErrorCode;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.mvstore.MVStore;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;

/** The connection pool, and all that differs between H2 and PostgreSQL. */
final class Connections implements AutoCloseable {
    private static final int POOL_SIZE = 4;
    private static final int WAIT_SECONDS = 2;
    /** After this, a call that has had no answer is given up with its connection. */
    private static final int SILENCE_SECONDS = 60;

    private static final int SYNCS_PER_COMPACTION = 50;
    private static final int TARGET_FILL_PERCENT = 50;
    private static final int BYTES_PER_COMPACTION = 1 << 20;
    private static final String H2 = "jdbc:h2:";
    private static final Pattern REMOTE_H2_WITH_NO_TIMEOUT =
            Pattern.compile("(?i)jdbc:h2:(tcp|ssl):(?!.*;NETWORK_TIMEOUT=).*");
    private static final Pattern SECRETS = Pattern.compile("(?<=//)[^/@]*@|[;?].*");

    private final boolean h2;
    private final String name;
    private final HikariDataSource pool;
    private final AtomicLong syncs = new AtomicLong();

    Connections(String url, @Nullable String user, @Nullable String password, Tenancy tenancy) {
        h2 = url.startsWith(H2);
        name = Printable.of(SECRETS.matcher(url).replaceAll(""));
        if (!h2 && !url.startsWith("jdbc:postgresql:")) {
            throw new StorageException("db.url must start with jdbc:postgresql: or jdbc:h2:, but is " + name);
        }
        HikariConfig config = new HikariConfig();
        config.setPoolName("mcptt-db");
        config.setDriverClassName(h2 ? "org.h2.Driver" : "org.postgresql.Driver");
        config.setJdbcUrl(url);
        config.setUsername(user);
        config.setPassword(password);
        config.setMaximumPoolSize(POOL_SIZE);
        config.setConnectionTimeout(TimeUnit.SECONDS.toMillis(WAIT_SECONDS));
        config.setValidationTimeout(TimeUnit.SECONDS.toMillis(1));
        if (h2) {
            // H2 gives up its file, and the lock on it, when its last connection closes.
            config.setMaxLifetime(0);
            if (REMOTE_H2_WITH_NO_TIMEOUT.matcher(url).matches()) {
                config.addDataSourceProperty(
                        "NETWORK_TIMEOUT", String.valueOf(TimeUnit.SECONDS.toMillis(SILENCE_SECONDS)));
            }
        } else {
            // A plan cached while a table was nearly empty scans it whole, which makes a large import quadratic.
            // A transaction whose connection was lost unnoticed would keep its locks until TCP's keep-alive, for hours.
            config.setConnectionInitSql("set plan_cache_mode = force_custom_plan;"
                    + " set idle_in_transaction_session_timeout = '" + SILENCE_SECONDS + "s'; " + tenancy.naming());
            config.addDataSourceProperty("socketTimeout", String.valueOf(SILENCE_SECONDS));
            config.addDataSourceProperty("loginTimeout", "10");
            config.addDataSourceProperty("reWriteBatchedInserts", "true");
        }
        try {
            pool = new HikariDataSource(config);
        } catch (RuntimeException e) {
            throw cannotOpen(e);
        }
    }

    /** H2 opens a file that it may not write as read-only, and says nothing. */
    void requireWritable() {
        try (Connection connection = pool.getConnection()) {
            if (connection.isReadOnly()) {
                throw new StorageException("it is read-only; check the owner and permissions of its file");
            }
        } catch (SQLException e) {
            throw new StorageException("it does not answer", e);
        }
    }

    static String embeddedUrl(Path dataDir) {
        String file = dataDir.toAbsolutePath()
                .normalize()
                .resolve("db")
                .resolve("mcptt")
                .toString();
        if (file.contains(";")) {
            throw new StorageException("data.dir must not contain a semicolon: " + Printable.of(dataDir.toString()));
        }
        // Every commit is synced, so the space of old versions need not be held for H2's usual 45 seconds.
        // Its compaction at closing can leave a file that a later start finds corrupt (h2database issues 4123 and
        // 4247).
        return H2 + "file:" + file
                + ";WRITE_DELAY=0;RETENTION_TIME=1000;MAX_COMPACT_TIME=0;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";
    }

    StorageException cannotOpen(RuntimeException failure) {
        boolean inUse = h2
                && StorageException.chain(failure)
                        .anyMatch(e -> e instanceof SQLException sql
                                && sql.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1);
        if (inUse) {
            return new StorageException("the database " + name
                    + " is in use by another server; stop that one, or give this one its own data.dir");
        }
        // The pool's own message would repeat the URL, password and all.
        if (failure.getCause() == null && String.valueOf(failure.getMessage()).contains("jdbcUrl")) {
            return new StorageException("db.url is not a valid JDBC URL: " + name);
        }
        return new StorageException("cannot open the database " + name, failure);
    }

    DataSource dataSource() {
        return pool;
    }

    boolean isH2() {
        return h2;
    }

    boolean reachable() {
        try (Connection connection = pool.getConnection()) {
            Optional<org.h2.engine.Database> failed = embedded(connection).filter(Connections::hasFailed);
            failed.ifPresent(this::reopen);
            boolean valid = failed.isEmpty() && connection.isValid(WAIT_SECONDS);
            if (!valid) {
                // As below: the pool does not know H2's error for a broken connection.
                pool.getHikariPoolMXBean().softEvictConnections();
            }
            return valid;
        } catch (SQLException e) {
            return false;
        } catch (DbException closed) {
            // The pool does not test a connection that was used a moment ago, so it would hand this one out for ever.
            pool.getHikariPoolMXBean().softEvictConnections();
            return false;
        }
    }

    /** One failed write, as on a full disk, closes H2's file for good, yet its connections still count as valid. */
    private static boolean hasFailed(org.h2.engine.Database database) {
        MVStore file = database.getStore().getMvStore();
        return file.isClosed() || file.isReadOnly();
    }

    /** The next connection opens the file as after a crash. */
    private void reopen(org.h2.engine.Database database) {
        if (!database.isClosing()) {
            database.shutdownImmediately();
        }
        pool.getHikariPoolMXBean().softEvictConnections();
    }

    private Optional<org.h2.engine.Database> embedded(Connection connection) throws SQLException {
        return h2 && connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal session
                ? Optional.ofNullable(session.getDatabase())
                : Optional.empty();
    }

    /** Forces what is committed onto the disk, which PostgreSQL does by itself. */
    void sync() {
        if (h2) {
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                if (syncs.incrementAndGet() % SYNCS_PER_COMPACTION == 0) {
                    compact(connection);
                }
                statement.execute("checkpoint sync");
            } catch (SQLException e) {
                throw new StorageException("cannot sync the database", e);
            }
        }
    }

    /**
     * With no write delay H2 runs no housekeeping thread, and its file would grow by a chunk for every commit that leaves
     * one page in use. This moves such pages together, so that their chunks are used again.
     */
    private void compact(Connection connection) throws SQLException {
        embedded(connection)
                .ifPresent(database ->
                        database.getStore().getMvStore().compact(TARGET_FILL_PERCENT, BYTES_PER_COMPACTION));
    }

    @Override
    public void close() {
        pool.close();
    }
}
