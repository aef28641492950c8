package org.mcptt.server.http;

import org.mcptt.server.access.Actor;

import java.util.function.BooleanSupplier;

import jakarta.enterprise.context.RequestScoped;
import org.mcptt.server.access.Role;

/** Who makes the present request. {@link ApiGuard} fills it in. */
@RequestScoped
public class Caller {
    private String name = "admin";
    private Role role = Role.ADMINISTRATOR;
    private String detail = "";
    private BooleanSupplier lasting = () -> true;

    /** As the audit log has it. */
    public String name() {
        return name;
    }

    public Role role() {
        return role;
    }

    /** Whether the credentials still hold, with no lower role. It may be asked after the request, on any thread, and does not block. */
    public BooleanSupplier lasting() {
        return lasting;
    }

    /** For an entry in the {@link ChangeLog} about work that ends after the request. */
    public Actor actor() {
        return new Actor(name, role, "");
    }

    /** Says in a few words what the request has changed, for its entry in the audit log. */
    public void changed(String what) {
        detail = what;
    }
}
