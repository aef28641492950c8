package org.mcptt.server.http;

import jakarta.enterprise.context.RequestScoped;
import org.mcptt.server.access.Role;

/** Who makes the present request. {@link ApiGuard} fills it in. */
@RequestScoped
public class Caller {
    private String name = "admin";
    private Role role = Role.ADMINISTRATOR;
    private String detail = "";

    /** As the audit log has it. */
    public String name() {
        return name;
    }

    public Role role() {
        return role;
    }

    /** Says in a few words what the request has changed, for its entry in the audit log. */
    public void changed(String what) {
        detail = what;
    }
}
