package org.mcptt.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.server.access.Role;

/** What the annotations of a route's method mean. */
final class Operations {
    private static final JsonNode PATHS = Description.read().path("paths");

    private Operations() {}

    /** HEAD is served by the same method, and so counts as GET. */
    static boolean onlyReads(Method route) {
        return route.isAnnotationPresent(GET.class);
    }

    /** Empty for an open route. */
    static Optional<Role> leastRole(Method route) {
        Needs needs = route.getAnnotation(Needs.class);
        if (needs != null) {
            return Optional.of(needs.value());
        }
        return route.isAnnotationPresent(Open.class)
                ? Optional.empty()
                : Optional.of(onlyReads(route) ? Role.VIEWER : Role.ADMINISTRATOR);
    }

    /** For the log of changes: the operationId in lower case with hyphens. */
    static String action(Method route) {
        return PATHS.path(path(route))
                .path(httpMethod(route).orElse("").toLowerCase(Locale.ROOT))
                .path("operationId")
                .asText(route.getName())
                .replaceAll("[A-Z]", "-$0")
                .toLowerCase(Locale.ROOT);
    }

    static Optional<String> httpMethod(Method method) {
        return Stream.of(method.getAnnotations())
                .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
                .filter(Objects::nonNull)
                .map(HttpMethod::value)
                .findFirst();
    }

    /** As OpenAPI writes it, with no patterns. */
    static String path(Method route) {
        return Stream.of(route.getDeclaringClass().getAnnotation(Path.class), route.getAnnotation(Path.class))
                .filter(Objects::nonNull)
                .map(Path::value)
                .collect(Collectors.joining("/", "/", ""))
                .replaceAll("\\{([\\w-]+) ?:[^}]*}", "{$1}")
                .replaceAll("/+", "/");
    }
}
