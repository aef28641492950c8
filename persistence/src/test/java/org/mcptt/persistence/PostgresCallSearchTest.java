package org.mcptt.persistence;

import org.junit.jupiter.api.condition.EnabledIf;
import java.nio.file.Path;

@EnabledIf("org.mcptt.testing.Postgres#isExpected")
class PostgresCallSearchTest extends CallSearchTest {
    @Override
    String url(Path dataDir) {
        return SharedPostgres.newDatabase();
    }
}
