package org.mcptt.persistence;

import org.junit.jupiter.api.condition.EnabledIf;
import java.nio.file.Path;

@EnabledIf("org.mcptt.testing.Postgres#isExpected")
class PostgresAccessStoreTest extends AccessStoreTest {
    @Override
    String url(Path dataDir) {
        return SharedPostgres.urlFor(getClass());
    }
}
