package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.protocol.Identity;

/** Reads the traces and refusals of a server. */
record Traces(Operator operator) {
    String runningCall() {
        return operator.get("calls?state=running").requiredAt("/items/0/id").asText();
    }

    JsonNode ladder(String id) {
        return operator.get("traces/" + id);
    }

    JsonNode latestRefusal(Identity user) {
        return operator.get("refusals?limit=1&user=" + user).at("/items/0");
    }

    Path pcap(String id, Path folder) {
        ServerProcess server = operator.server();
        HttpResponse<Path> response = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .sendAsync(
                        HttpRequest.newBuilder(server.httpBase().resolve("/api/v1/traces/" + id + "/pcap"))
                                .header("Authorization", "Bearer " + server.adminToken())
                                .timeout(Inbox.PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofFile(folder.resolve(id + ".pcap")))
                .join();
        assertThat(response.headers().firstValue("Content-Disposition"))
                .contains("attachment; filename=\"trace-" + id + ".pcap\"");
        return response.body();
    }

    /** The labels in one user's column. Those that the radio has sent start with ">", and failures end with "!". */
    static List<String> rungsOf(JsonNode ladder, Identity user) {
        List<String> rungs = new ArrayList<>();
        for (JsonNode party : ladder.path("parties")) {
            for (JsonNode message : ladder.path("messages")) {
                boolean sent = message.path("from").equals(party.path("id"));
                if (party.path("user").asText().equals(user.toString())
                        && (sent || message.path("to").equals(party.path("id")))) {
                    rungs.add((sent ? "> " : "< ")
                            + message.path("label").asText()
                            + (message.path("failure").asBoolean() ? " !" : ""));
                }
            }
        }
        return rungs;
    }
}
