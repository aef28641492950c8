package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.server.ServerProcess;

/** A client of the event stream. */
final class EventReader implements AutoCloseable {
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final List<JsonNode> events = new CopyOnWriteArrayList<>();
    private final HttpResponse<InputStream> response;
    private volatile boolean ended;

    EventReader(ServerProcess server, String query) {
        this(server, query, "Authorization", "Bearer " + server.adminToken());
    }

    /** Returns once the server has said hello. */
    EventReader(ServerProcess server, String query, String header, String credentials) {
        HttpRequest request = HttpRequest.newBuilder(server.httpBase().resolve("/api/v1/events" + query))
                .header(header, credentials)
                .timeout(Inbox.PATIENCE)
                .build();
        response = HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream())
                .join();
        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/event-stream");
        Thread thread = new Thread(this::read, "event-reader");
        thread.setDaemon(true);
        thread.start();
        await("hello");
    }

    private void read() {
        try {
            new BufferedReader(new InputStreamReader(response.body(), UTF_8))
                    .lines()
                    .filter(line -> line.startsWith("data: "))
                    .forEach(line -> events.add(Operator.json(line.substring("data: ".length()))));
            ended = true;
        } catch (UncheckedIOException broken) {
            ended = true;
        }
    }

    List<JsonNode> all(String kind) {
        return events.stream()
                .filter(event -> event.get("kind").asText().equals(kind))
                .toList();
    }

    List<String> kinds() {
        return events.stream().map(event -> event.get("kind").asText()).toList();
    }

    JsonNode await(String kind) {
        SystemTest.eventually(() -> assertThat(kinds()).contains(kind));
        return all(kind).get(0);
    }

    void awaitEnd() {
        SystemTest.eventually(() -> assertThat(ended).as("the stream has ended").isTrue());
    }

    @Override
    public void close() throws IOException {
        response.body().close();
    }
}
