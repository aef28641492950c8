package org.mcptt.system;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.server.ServerProcess;

/** A client of the server's API. */
record Operator(ServerProcess server) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    /** Every item of a list under /api/v1, from all its pages. */
    List<JsonNode> list(String route) {
        List<JsonNode> items = new ArrayList<>();
        for (String next = "/api/v1/" + route; next != null; ) {
            JsonNode page = json(server.get(next));
            page.get("items").forEach(items::add);
            next = page.get("next").textValue();
        }
        return items;
    }

    /** The same, with each item as the values of these keys, between spaces. */
    List<String> rows(String route, String... keys) {
        return list(route).stream()
                .map(item ->
                        Stream.of(keys).map(key -> item.required(key).asText()).collect(Collectors.joining(" ")))
                .toList();
    }

    HttpResponse<String> send(String method, String route) {
        return send(method, route, server.adminToken());
    }

    /** The headers come as names and values in turn. A ' in the body stands for a ". */
    HttpResponse<String> put(String route, String json, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(server.httpBase().resolve("/api/v1/" + route))
                .PUT(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')))
                .header("Content-Type", "application/json");
        return send(headers.length == 0 ? request : request.headers(headers), server.adminToken());
    }

    HttpResponse<String> get(String route, String header, String value) {
        return send(
                HttpRequest.newBuilder(server.httpBase().resolve("/api/v1/" + route))
                        .header(header, value),
                server.adminToken());
    }

    JsonNode get(String route) {
        return json(server.get("/api/v1/" + route));
    }

    HttpResponse<String> send(String method, String route, String token) {
        return send(
                HttpRequest.newBuilder(server.httpBase().resolve("/api/v1/" + route))
                        .method(method, HttpRequest.BodyPublishers.noBody()),
                token);
    }

    private static HttpResponse<String> send(HttpRequest.Builder builder, String token) {
        HttpRequest request = builder.header("Authorization", "Bearer " + token)
                .timeout(Inbox.PATIENCE)
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    }

    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
