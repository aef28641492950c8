package org.mcptt.persistence;

import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf("org.mcptt.testing.Postgres#isExpected")
class PostgresCallSearchTest extends CallSearchTest {
    @Override
    String url(Path dataDir) {
        return SharedPostgres.newDatabase();
    }
}
