package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.protocol.Identity;
import org.mcptt.server.Functions;
import org.mcptt.server.directory.DirectoryEditor;
import org.mcptt.server.directory.Removal;
import org.mcptt.server.directory.Section;
import org.mcptt.server.listing.Answers;

/** One user, group or functional alias, in the provisioning format. */
@Dependent
@Path("/api/v1")
public class EntryApi {
    private static final int MAX_KIBIBYTES = 16 << 10;

    @Inject
    Provider<Directory> directory;

    @Inject
    Provider<DirectoryEditor> editor;

    @Inject
    Provider<Functions> functions;

    @Inject
    Caller caller;

    @GET
    @Path("users/{id}")
    public Response getUser(@Context UriInfo url) {
        return get(Section.USERS, url);
    }

    @PUT
    @Path("users/{id}")
    public Response putUser(@Context UriInfo url, @Context HttpHeaders headers, InputStream body) {
        return put(Section.USERS, url, headers, body);
    }

    @DELETE
    @Path("users/{id}")
    public Response deleteUser(@Context UriInfo url, @Context HttpHeaders headers) {
        return delete(Section.USERS, url, headers, Removal::ofUser);
    }

    @GET
    @Path("groups/{id}")
    public Response getGroup(@Context UriInfo url) {
        return get(Section.GROUPS, url);
    }

    @PUT
    @Path("groups/{id}")
    public Response putGroup(@Context UriInfo url, @Context HttpHeaders headers, InputStream body) {
        return put(Section.GROUPS, url, headers, body);
    }

    @DELETE
    @Path("groups/{id}")
    public Response deleteGroup(@Context UriInfo url, @Context HttpHeaders headers) {
        return delete(
                Section.GROUPS,
                url,
                headers,
                (id, known) -> Removal.ofGroup(
                        id, known, Answers.await(functions.get().groups().open())));
    }

    @GET
    @Path("functional-aliases/{id}")
    public Response getAlias(@Context UriInfo url) {
        return get(Section.FUNCTIONAL_ALIASES, url);
    }

    @PUT
    @Path("functional-aliases/{id}")
    public Response putAlias(@Context UriInfo url, @Context HttpHeaders headers, InputStream body) {
        return put(Section.FUNCTIONAL_ALIASES, url, headers, body);
    }

    @DELETE
    @Path("functional-aliases/{id}")
    public Response deleteAlias(@Context UriInfo url, @Context HttpHeaders headers) {
        return delete(Section.FUNCTIONAL_ALIASES, url, headers, Removal::ofAlias);
    }

    private Response get(Section section, UriInfo url) {
        return Api.json(existing(section, identity(section, url), directory.get()));
    }

    private Response put(Section section, UriInfo url, HttpHeaders headers, InputStream body) {
        Identity id = identity(section, url);
        byte[] json = RequestBody.bytes(body, MAX_KIBIBYTES);
        AtomicReference<Optional<ObjectNode>> before = new AtomicReference<>(Optional.empty());
        editor.get().edit(known -> {
            Optional<ObjectNode> present = section.entry(id, known);
            before.set(present);
            EntityTags.require(headers, present);
            return section.read(id, json, known);
        });
        ObjectNode after = existing(section, id, directory.get());
        Optional<ObjectNode> old = Objects.requireNonNull(before.get());
        caller.changed(section.describe(id, old, after));
        return Response.fromResponse(Api.json(after))
                .status(old.isPresent() ? Response.Status.OK : Response.Status.CREATED)
                .build();
    }

    private Response delete(
            Section section,
            UriInfo url,
            HttpHeaders headers,
            BiFunction<Identity, Directory, DirectoryChange> removal) {
        Identity id = identity(section, url);
        editor.get().edit(known -> {
            EntityTags.require(headers, Optional.of(existing(section, id, known)));
            return removal.apply(id, known);
        });
        caller.changed("removed the " + section.noun() + " " + id);
        return Response.noContent().build();
    }

    private Identity identity(Section section, UriInfo url) {
        List<Identity> readings = EmergencyApi.identity(url, 1);
        return readings.stream()
                .filter(id -> section.entry(id, directory.get()).isPresent())
                .findFirst()
                .orElse(readings.get(0));
    }

    private static ObjectNode existing(Section section, Identity id, Directory known) {
        return section.entry(id, known)
                .orElseThrow(
                        () -> new Problem(Response.Status.NOT_FOUND, "There is no " + section.noun() + " " + id + "."));
    }
}
