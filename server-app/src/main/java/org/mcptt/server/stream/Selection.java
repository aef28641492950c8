package org.mcptt.server.stream;

import java.util.Set;
import org.mcptt.server.access.Role;

/** The events that a reader wants and may have. An empty set lets all through. */
public record Selection(Role role, Set<String> kinds, Set<String> users, Set<String> groups, Set<String> calls) {
    boolean takes(Notice notice) {
        String kind = notice.kind();
        return (role.includes(Role.OPERATOR) || !isForOperators(kind))
                && allows(kinds, kind)
                && allows(users, notice.text("user"))
                && allows(groups, notice.text("group"))
                && allows(calls, notice.text("call"));
    }

    /** They tell what the log of changes does, which a viewer may not read. */
    private static boolean isForOperators(String kind) {
        return kind.startsWith("sign") || kind.startsWith("change") || kind.startsWith("import-");
    }

    private static boolean allows(Set<String> wanted, String value) {
        return wanted.isEmpty() || wanted.contains(value);
    }
}
