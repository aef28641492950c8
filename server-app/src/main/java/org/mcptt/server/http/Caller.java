package org.mcptt.server.http;

import jakarta.enterprise.context.RequestScoped;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.access.Actor;
import org.mcptt.server.access.Grant;
import org.mcptt.server.access.Role;

/** Who makes the present request. {@link ApiGuard} fills it in, and an {@link Open} route has nobody. */
@RequestScoped
public class Caller {
    private @Nullable Visit visit;
    private @Nullable Grant grant;
    private String detail = "";

    /** As the audit log has it. */
    public String name() {
        return grant().name();
    }

    public Role role() {
        return grant().role();
    }

    /** Whether the credentials still hold, with no lower role. It may be asked after the request, on any thread, and does not block. */
    public BooleanSupplier lasting() {
        return grant().lasting();
    }

    /** For an entry in the {@link ChangeLog} about work that ends after the request. */
    public Actor actor() {
        String source = visit().source().getHostAddress();
        return grant == null ? Actor.stranger(source) : new Actor(grant.name(), grant.role(), source);
    }

    /** Says in a few words what the request has changed, for its entry in the audit log. */
    public void changed(String what) {
        detail = what;
    }

    String detail() {
        return detail;
    }

    Visit visit() {
        return Objects.requireNonNull(visit);
    }

    Grant grant() {
        return Objects.requireNonNull(grant, "nobody is signed in");
    }

    void arrives(Visit by) {
        visit = by;
    }

    void holds(Grant proved) {
        grant = proved;
    }
}
