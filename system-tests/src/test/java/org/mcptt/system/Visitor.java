package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.server.ServerProcess;

/** A client of the server that keeps cookies, as one browser does. A ' in a body stands for a ". */
final class Visitor {
    static final String PASSWORD = "correct horse battery";

    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    /** The body is empty for an event stream, which has no end. */
    record Answer(int status, java.net.http.HttpHeaders headers, String body) {
        JsonNode json() {
            return Operator.json(body);
        }

        String header(String name) {
            return String.join("\n", headers.allValues(name));
        }
    }

    private final URI base;
    private final Map<String, String> cookies = new HashMap<>();
    private final Map<String, String> headers = new HashMap<>();

    Visitor(ServerProcess server) {
        base = server.httpBase();
    }

    /** Makes the account, and signs in with it. */
    static Visitor withAccount(ServerProcess server, String name, String role) {
        assertThat(new Operator(server)
                        .put("accounts/" + name, "{'role':'" + role + "','password':'" + PASSWORD + "'}")
                        .statusCode())
                .isEqualTo(201);
        Visitor visitor = new Visitor(server);
        assertThat(visitor.signIn(name, PASSWORD).status()).isEqualTo(200);
        return visitor;
    }

    /** A copy that sends this header too, or with null lacks it. */
    Visitor with(String header, @Nullable String value) {
        Visitor copy = new Visitor(base, this);
        copy.headers.compute(header, (name, old) -> value);
        return copy;
    }

    /** A copy that a load balancer sends to another node. */
    Visitor at(ServerProcess node) {
        Visitor copy = new Visitor(node.httpBase(), this);
        copy.headers.putIfAbsent("X-Forwarded-Host", base.getAuthority());
        return copy;
    }

    private Visitor(URI base, Visitor original) {
        this.base = base;
        cookies.putAll(original.cookies);
        headers.putAll(original.headers);
    }

    Answer signIn(String name, String password) {
        return send("POST", "session", "{'name':'" + name + "','password':'" + password + "'}");
    }

    int status(String method, String route) {
        return send(method, route, "").status();
    }

    Answer get(String route) {
        return send("GET", route, "");
    }

    /** The route is resolved against /api/v1/. */
    Answer send(String method, String route, String body) {
        HttpResponse<InputStream> response = open(method, route, body);
        try (InputStream in = response.body()) {
            boolean endless =
                    response.headers().firstValue("Content-Type").orElse("").startsWith("text/event-stream");
            Answer answer = new Answer(
                    response.statusCode(), response.headers(), endless ? "" : new String(in.readAllBytes(), UTF_8));
            if (answer.body().startsWith("{\"name\"") && answer.json().hasNonNull("csrf-token")) {
                headers.put("X-CSRF-Token", answer.json().get("csrf-token").asText());
            }
            return answer;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    HttpResponse<InputStream> open(String method, String route, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        base.resolve("/api/v1/").resolve(route))
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                .header("Content-Type", "application/json")
                .timeout(Inbox.PATIENCE);
        headers.forEach(request::header);
        if (!cookies.isEmpty()) {
            request.header("Cookie", String.join("; ", cookies.values()));
        }
        HttpResponse<InputStream> response = HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofInputStream())
                .join();
        for (String cookie : response.headers().allValues("Set-Cookie")) {
            cookies.put(cookie.substring(0, cookie.indexOf('=')), cookie.substring(0, cookie.indexOf(';')));
        }
        return response;
    }
}
