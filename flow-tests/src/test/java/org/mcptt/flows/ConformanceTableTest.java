package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.testing.ReferenceFiles;

/** A lab has to be able to trust docs/conformance.md. */
class ConformanceTableTest {
    private static final Pattern NAME = Pattern.compile("`(\\w+)`");

    private static List<String> names(String cell) {
        return NAME.matcher(cell).results().map(match -> match.group(1)).toList();
    }

    private static Set<String> classesUnder(String folder) throws IOException {
        Set<String> classes = new HashSet<>();
        try (Stream<Path> modules = Files.list(ReferenceFiles.projectRoot())) {
            for (Path sources : modules.map(module -> module.resolve(folder))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(sources)) {
                    files.forEach(
                            file -> classes.add(file.getFileName().toString().replace(".java", "")));
                }
            }
        }
        return classes;
    }

    @Test
    void whatIsClaimedNamesAClassAndATestThatExist() throws IOException {
        Set<String> classes = classesUnder("src/main/java");
        Set<String> tests = classesUnder("src/test/java");
        List<String[]> rows = Files.readAllLines(ReferenceFiles.projectRoot().resolve("docs/conformance.md")).stream()
                .map(line -> line.split("\\|", -1))
                .filter(cells -> cells.length == 7 && cells[2].matches(" (done|partly|not)\\b.*"))
                .toList();

        assertThat(rows).hasSizeGreaterThan(30).allSatisfy(cells -> {
            assertThat(names(cells[3])).isSubsetOf(classes);
            assertThat(names(cells[4])).isSubsetOf(tests);
            if (!cells[2].startsWith(" not")) {
                assertThat(List.of(names(cells[3]), names(cells[4])))
                        .as(cells[1])
                        .noneMatch(List::isEmpty);
            }
        });
    }
}
