package org.mcptt.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.server.access.ChangeLog;
import org.mcptt.server.access.Role;

class OperationsTest {
    private static final List<Method> METHODS = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("org.mcptt.server").stream()
                    .map(JavaClass::reflect)
                    .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                    .toList();

    @Test
    void everyRouteIsDescribedWithTheRoleThatTheGuardDemands() {
        List<String> described = new ArrayList<>();
        Description.read()
                .get("paths")
                .properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(operation -> operation.getValue().has("responses"))
                        .forEach(operation ->
                                described.add(operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey() + " "
                                        + (operation
                                                        .getValue()
                                                        .path("security")
                                                        .toString()
                                                        .equals("[]")
                                                ? "open"
                                                : "")
                                        + operation.getValue().path("x-role").asText())));

        assertThat(METHODS.stream()
                        .flatMap(method -> Operations.httpMethod(method).stream()
                                .map(verb -> verb + " " + Operations.path(method) + " "
                                        + Operations.leastRole(method)
                                                .map(Role::keyword)
                                                .orElse("open"))))
                .contains("POST /api/v1/drain administrator", "GET /api/v1/users viewer", "GET /metrics open")
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void theOnlyChangeThatIsOpenIsSigningIn() {
        assertThat(METHODS.stream()
                        .filter(method -> Operations.leastRole(method).isEmpty() && !Operations.onlyReads(method))
                        .map(Operations::action))
                .containsExactly(ChangeLog.SIGN_IN);
    }

    /** A locator runs before any filter does. */
    @Test
    void noMethodLocatesAnotherResource() {
        assertThat(METHODS)
                .filteredOn(method -> method.isAnnotationPresent(jakarta.ws.rs.Path.class))
                .isNotEmpty()
                .allMatch(method -> Operations.httpMethod(method).isPresent());
    }
}
