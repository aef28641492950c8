package org.mcptt.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ManualTest {
    private static final Pattern ROUTE = Pattern.compile("`([A-Z]+) ([a-z][^`]*)`");

    @Test
    void theManualHasEachRouteOfTheApiWithItsRole() throws IOException {
        List<String> described = Description.read()
                .get("paths")
                .propertyStream()
                .filter(path -> path.getKey().startsWith("/api/v1/"))
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .map(operation -> operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey() + " "
                                + operation.getValue().path("x-role").asText("none")))
                .toList();

        assertThat(Files.readAllLines(Path.of(System.getProperty("mcptt.root"), "docs/http.md")).stream()
                        .filter(line -> line.startsWith("| `"))
                        .map(line -> line.split("\\|", -1))
                        .flatMap(cells -> ROUTE.matcher(cells[1])
                                .results()
                                .map(route -> route.group(1) + " /api/v1/" + route.group(2) + " " + cells[2].strip())))
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void everyReferenceOfTheDescriptionLeadsSomewhere() {
        ObjectNode document = Description.read();

        assertThat(document.findValuesAsText("$ref"))
                .isNotEmpty()
                .allSatisfy(reference -> assertThat(
                                document.at(reference.substring(1)).isObject())
                        .as(reference)
                        .isTrue());
        assertThat(document.findValuesAsText("operationId")).doesNotHaveDuplicates();
    }
}
