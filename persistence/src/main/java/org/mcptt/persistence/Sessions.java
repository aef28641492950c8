package org.mcptt.persistence;

import java.util.function.Consumer;
import java.util.function.Function;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.hibernate.Transaction;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.model.naming.CamelCaseToUnderscoresNamingStrategy;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.bytecode.internal.none.BytecodeProviderImpl;
import org.hibernate.bytecode.spi.BytecodeProvider;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.engine.transaction.jta.platform.internal.NoJtaPlatform;

/** Hibernate, bootstrapped without a container and with nothing that flat rows do not need. */
final class Sessions implements AutoCloseable {
    private static final int JDBC_BATCH = 500;

    private final SessionFactory factory;

    /** Does not touch the database, so it can run beside the migrations. */
    Sessions(Connections connections) {
        StandardServiceRegistry services = new StandardServiceRegistryBuilder(new BootstrapServiceRegistryBuilder()
                        .applyClassLoader(Sessions.class.getClassLoader())
                        .build())
                .applySetting(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, connections.dataSource())
                .applySetting(AvailableSettings.ALLOW_METADATA_ON_BOOT, false)
                .applySetting(AvailableSettings.JAKARTA_HBM2DDL_DB_NAME, connections.isH2() ? "H2" : "PostgreSQL")
                .applySetting(AvailableSettings.JAKARTA_HBM2DDL_DB_MAJOR_VERSION, connections.isH2() ? "2" : "12")
                .applySetting(AvailableSettings.JAKARTA_HBM2DDL_DB_MINOR_VERSION, connections.isH2() ? "3" : "0")
                .applySetting(AvailableSettings.PHYSICAL_NAMING_STRATEGY, new CamelCaseToUnderscoresNamingStrategy())
                .applySetting(AvailableSettings.STATEMENT_BATCH_SIZE, JDBC_BATCH)
                .applySetting(AvailableSettings.XML_MAPPING_ENABLED, false)
                .applySetting(AvailableSettings.JAKARTA_VALIDATION_MODE, "none")
                .applySetting(AvailableSettings.JTA_PLATFORM, NoJtaPlatform.INSTANCE)
                .applySetting(AvailableSettings.USE_SECOND_LEVEL_CACHE, false)
                // No row refers to another, so there are no proxies to generate.
                .addService(BytecodeProvider.class, new BytecodeProviderImpl())
                .build();
        factory = new MetadataSources(services)
                .addAnnotatedClasses(
                        UserRow.class,
                        GroupRow.class,
                        MemberRow.class,
                        AliasRow.class,
                        ActivationRow.class,
                        AuthorisationRow.class,
                        SharingRow.class,
                        AffiliationRow.class,
                        CallRow.class,
                        LegRow.class,
                        EmergencyRow.class,
                        AlertRow.class,
                        NoticeRow.class,
                        AuditRow.class,
                        AccountRow.class,
                        ConsoleSessionRow.class,
                        ChangeRow.class)
                .buildMetadata()
                .buildSessionFactory();
    }

    /** Blocks. */
    <T> T read(Function<Tables, T> query) {
        try (StatelessSession session = factory.openStatelessSession()) {
            return query.apply(new Tables(session));
        } catch (RuntimeException e) {
            throw new StorageException("cannot read the database", e);
        }
    }

    /** Blocks; all or nothing. */
    void commit(Consumer<Tables> changes) {
        try (StatelessSession session = factory.openStatelessSession()) {
            Transaction transaction = session.beginTransaction();
            try {
                changes.accept(new Tables(session));
                transaction.commit();
            } catch (RuntimeException e) {
                try {
                    transaction.rollback();
                } catch (RuntimeException rollback) {
                    e.addSuppressed(rollback);
                }
                throw e;
            }
        }
    }

    @Override
    public void close() {
        factory.close();
    }
}
