package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.mcptt.lab.server.ServerProcess;

/** A client of the routes that import and export. */
record Importing(ServerProcess server) {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    /** With the type that curl gives any body, and that a servlet container likes to parse. */
    HttpResponse<String> post(String route, byte[] body) {
        return HTTP.sendAsync(
                        request(route)
                                .header("Content-Type", "application/x-www-form-urlencoded")
                                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    HttpResponse<byte[]> export(String query) {
        return HTTP.sendAsync(request("export?" + query).build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    /** Imports a file, and returns the import once it has ended. */
    JsonNode run(String query, byte[] file) {
        return awaitEnd(post("imports?" + query, file));
    }

    JsonNode awaitEnd(HttpResponse<String> accepted) {
        assertThat(accepted.statusCode()).as(accepted.body()).isEqualTo(202);
        String location = accepted.headers().firstValue("Location").orElseThrow();
        return Awaitility.await()
                .atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(50))
                .until(
                        () -> Operator.json(server.get(location)),
                        job -> job.path("state").asText().matches("done|failed"));
    }

    private HttpRequest.Builder request(String route) {
        return HttpRequest.newBuilder(server.httpBase().resolve("/api/v1/" + route))
                .header("Authorization", "Bearer " + server.adminToken())
                .timeout(PATIENCE);
    }
}
