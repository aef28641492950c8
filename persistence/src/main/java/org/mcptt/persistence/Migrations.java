package org.mcptt.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.output.MigrateResult;
import org.flywaydb.core.api.resource.LoadableResource;
import org.flywaydb.core.internal.resource.classpath.ClassPathResource;
import org.jspecify.annotations.Nullable;

/** Brings the schema up to date. The scripts are listed, as scanning a WAR for them is slow and depends on the container. */
final class Migrations implements ResourceProvider {
    static final List<String> SCRIPTS = List.of(
            "V1__directory_and_call_state.sql",
            "V2__emergencies.sql",
            "V3__private_calls_and_aliases.sql",
            "V4__resource_sharing.sql",
            "V5__partner_servers.sql",
            "V6__cluster.sql",
            "V7__access.sql",
            "V8__call_search.sql");

    private static final String FOLDER = "org/mcptt/persistence/migration/";

    private Migrations() {}

    static void apply(DataSource database) {
        MigrateResult result = Flyway.configure(Migrations.class.getClassLoader())
                .dataSource(database)
                .loggers("slf4j")
                .resourceProvider(new Migrations())
                .javaMigrationClassProvider(List::of)
                .skipDefaultCallbacks(true)
                .load()
                .migrate();
        // Flyway only warns of this. The scripts are numbered from 1.
        if (result.initialSchemaVersion != null && Integer.parseInt(result.initialSchemaVersion) > SCRIPTS.size()) {
            throw new StorageException(
                    "its schema, version " + result.initialSchemaVersion + ", was written by a newer release");
        }
    }

    @Override
    public @Nullable LoadableResource getResource(String name) {
        return SCRIPTS.contains(name) ? script(name) : null;
    }

    @Override
    public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
        return SCRIPTS.stream()
                .filter(name ->
                        name.startsWith(prefix) && Arrays.stream(suffixes).anyMatch(name::endsWith))
                .map(Migrations::script)
                .toList();
    }

    private static LoadableResource script(String name) {
        return new ClassPathResource(null, FOLDER + name, Migrations.class.getClassLoader(), UTF_8);
    }
}
