package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.net.URLEncoder;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;

/** The description of the REST API, and the forms that all its routes answer in. */
@Dependent
@Path("/api/v1")
public class Api {

    @Open
    @GET
    @Path("openapi.json")
    public Response description() {
        return json(Description.read());
    }

    static Response list(String route, PageRequest request, Page page) {
        ObjectNode body = JsonNodeFactory.instance.objectNode();
        body.putArray("items").addAll(page.items());
        String after = page.after();
        return json(body.put(
                "next",
                after == null
                        ? null
                        : "/api/v1/" + route + "limit=" + request.limit() + "&after="
                                + URLEncoder.encode(after, UTF_8)));
    }

    /** A route with those of the request's parameters that are named, for {@link #list}. */
    static String withFilters(String route, UriInfo url, String... names) {
        MultivaluedMap<String, String> given = url.getQueryParameters(false);
        return Stream.of(names)
                .filter(given::containsKey)
                .map(name -> name + "=" + given.getFirst(name) + "&")
                .collect(Collectors.joining("", route + "?", ""));
    }

    /** One parameter for {@link #list}, with an ampersand after it; nothing for a value that is null or empty. */
    static String parameter(String name, @Nullable Object value) {
        String text = Objects.toString(value, "");
        return text.isEmpty() ? "" : name + "=" + URLEncoder.encode(text, UTF_8) + "&";
    }

    static Response json(ObjectNode body) {
        return Response.ok(bytes(body), MediaType.APPLICATION_JSON).build();
    }

    static byte[] bytes(ObjectNode body) {
        return (body + "\n").getBytes(UTF_8);
    }
}
