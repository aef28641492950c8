package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;
import org.mcptt.server.stream.EventHub;
import org.mcptt.server.stream.Selection;

/** The route of the event stream. */
@Dependent
@Path("/api/v1")
public class EventApi {
    @Inject
    Provider<EventHub> hub;

    @Inject
    Caller caller;

    @GET
    @Path("events")
    public void events(
            @QueryParam("kind") List<String> kinds,
            @Encoded @QueryParam("user") List<String> users,
            @Encoded @QueryParam("group") List<String> groups,
            @QueryParam("call") List<String> calls,
            @Context HttpServletRequest request,
            @Suspended AsyncResponse response) {
        Selection selection =
                new Selection(caller.role(), words(kinds), identities(users), identities(groups), words(calls));
        EventHub events = hub.get();
        if (request.getMethod().equals(HttpMethod.HEAD)) {
            // Nothing would be written, so the reader's leaving would never be noticed.
            response.resume(Response.ok().type(MediaType.SERVER_SENT_EVENTS).build());
        } else if (!events.open(
                () -> ServletOutlet.open(request.getAsyncContext(), events::wake), selection, caller.lasting())) {
            throw new Problem(
                    Response.Status.SERVICE_UNAVAILABLE, EventHub.MAX_STREAMS + " event streams are open already.");
        }
    }

    private static Set<String> words(List<String> values) {
        return values.stream()
                .flatMap(value -> Stream.of(value.split(",", -1)))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .collect(Collectors.toSet());
    }

    private static Set<String> identities(List<String> values) {
        return values.stream()
                .filter(value -> !value.isEmpty())
                .flatMap(value -> TypedIdentity.readings(value).stream())
                .map(Identity::toString)
                .collect(Collectors.toSet());
    }
}
