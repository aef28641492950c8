package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.Functions;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.AuditListing;
import org.mcptt.server.listing.EmergencyListing;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;

/** The routes of emergencies, alerts and their audit trail. {@link ApiGuard} stands before them. */
@Dependent
@Path("/api/v1")
public class EmergencyApi {
    @Inject
    Caller caller;

    @Inject
    Provider<Functions> functions;

    @Inject
    Provider<EmergencyListing> listing;

    @Inject
    Provider<AuditListing> audit;

    @Inject
    Provider<Directory> directory;

    @GET
    @Path("emergencies")
    public Response emergencies(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list("emergencies?", request, listing.get().emergencies(request));
    }

    @DELETE
    @Path("emergencies/{group}")
    @Needs(Role.OPERATOR)
    public Response cancelEmergency(@Context UriInfo url) {
        List<Identity> groups = identity(url, 1);
        for (Identity group : groups) {
            if (Answers.await(functions.get().groups().cancelEmergency(group, caller.name()))) {
                caller.changed("cancelled the emergency or imminent peril of " + group);
                return Response.noContent().build();
            }
        }
        return notFound(known(groups)
                .map(group -> group + " is in no emergency or imminent peril.")
                .orElse(TypedIdentity.noSuchGroup(groups)));
    }

    @GET
    @Path("alerts")
    public Response alerts(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list("alerts?", request, listing.get().alerts(request));
    }

    @DELETE
    @Path("alerts/{group}/{user}")
    @Needs(Role.OPERATOR)
    public Response cancelAlert(@Context UriInfo url) {
        List<Identity> groups = identity(url, 2);
        List<Identity> users = identity(url, 1);
        for (Identity group : groups) {
            for (Identity user : users) {
                if (Answers.await(functions.get().groups().cancelAlert(group, user, caller.name()))) {
                    caller.changed("cancelled the alert of " + user + " in " + group);
                    return Response.noContent().build();
                }
            }
        }
        return notFound(known(groups)
                .map(group -> users.stream()
                        .filter(user -> directory.get().isMember(group, user))
                        .findFirst()
                        .map(user -> user + " has no open alert in " + group + ".")
                        .orElse(users.get(0) + " is not a member of " + group + "."))
                .orElse(TypedIdentity.noSuchGroup(groups)));
    }

    @GET
    @Path("audit")
    public Response audit(
            @Encoded @QueryParam("group") @Nullable String group,
            @Encoded @QueryParam("user") @Nullable String user,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        List<Identity> groups = TypedIdentity.readingsIfGiven(group);
        List<Identity> users = TypedIdentity.readingsIfGiven(user);
        // The trail outlasts a user or a group that is removed.
        Optional<Identity> wanted = known(groups).or(() -> groups.stream().findFirst());
        Optional<Identity> about = TypedIdentity.userAmong(users, directory.get())
                .or(() -> users.stream().findFirst());
        Page page = about.map(audit.get()::about).orElseGet(audit::get).entries(wanted, request);
        if (page.items().isEmpty() && wanted.isPresent() && known(groups).isEmpty()) {
            return notFound(TypedIdentity.noSuchGroup(groups));
        }
        if (page.items().isEmpty()
                && about.filter(id -> directory.get().user(id).isEmpty()).isPresent()) {
            return notFound(TypedIdentity.noSuchUser(users));
        }
        return Api.list(
                "audit?" + Api.parameter("group", wanted.orElse(null)) + Api.parameter("user", about.orElse(null)),
                request,
                page);
    }

    /** Goes by the raw path, because JAX-RS would take the ";phone-context" of a tel URI for a matrix parameter. */
    static List<Identity> identity(UriInfo url, int fromEnd) {
        return TypedIdentity.readings(segment(url, fromEnd));
    }

    static String segment(UriInfo url, int fromEnd) {
        List<String> segments =
                Pattern.compile("/").splitAsStream(uri(url).getRawPath()).toList();
        return segments.get(segments.size() - fromEnd);
    }

    /** RESTEasy parses it only when asked, and takes less than it has routed. */
    static URI uri(UriInfo url) {
        try {
            return url.getRequestUri();
        } catch (IllegalArgumentException e) {
            throw new MalformedException("The URL or the Host header cannot be read.");
        }
    }

    private Optional<Identity> known(List<Identity> groups) {
        return TypedIdentity.groupAmong(groups, directory.get());
    }

    static Response notFound(String detail) {
        return Problems.of(Response.Status.NOT_FOUND, detail).build();
    }
}
