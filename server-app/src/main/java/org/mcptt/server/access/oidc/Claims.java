package org.mcptt.server.access.oidc;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;
import org.mcptt.server.access.Access;
import org.mcptt.server.access.Role;

/** Reads a name and a role from the claims of a token. */
public record Claims(
        String nameClaim,
        String rolesClaim,
        List<String> viewers,
        List<String> operators,
        List<String> administrators) {
    String name(Map<String, ?> claims) {
        Object name = find(claims, nameClaim) instanceof String text && !text.isBlank() ? text : claims.get("sub");
        return Access.OIDC_PREFIX + Printable.of(String.valueOf(name));
    }

    /** The highest that a value of the claim gives. The claim is one text, or a list of them. */
    Optional<Role> role(Map<String, ?> claims) {
        Object claim = find(claims, rolesClaim);
        List<?> values = claim instanceof List<?> list ? list : Collections.singletonList(claim);
        return Map.of(Role.VIEWER, viewers, Role.OPERATOR, operators, Role.ADMINISTRATOR, administrators)
                .entrySet()
                .stream()
                .filter(role -> role.getValue().stream().anyMatch(values::contains))
                .map(Map.Entry::getKey)
                .max(Comparator.naturalOrder());
    }

    /** A dot may lead into an object, or be part of a name, as when that is a URL. */
    private static @Nullable Object find(Map<?, ?> claims, String path) {
        Object found = claims.get(path);
        for (int dot = path.indexOf('.'); found == null && dot >= 0; dot = path.indexOf('.', dot + 1)) {
            if (claims.get(path.substring(0, dot)) instanceof Map<?, ?> inner) {
                found = find(inner, path.substring(dot + 1));
            }
        }
        return found;
    }
}
