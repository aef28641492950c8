package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.lab.server.Target;

/** Import and export through the API of a packaged server. */
class ImportIT extends SystemTest {
    private static final String USER = "sip:imported@" + Target.DEFAULT_DOMAIN;
    private static final String GROUP = "sip:imported-crew@" + Target.DEFAULT_DOMAIN;
    private static final String NAME = "=1+1 <img src=x onerror=alert(1)>";
    private static final String CREW = "Night crew\r\nID;Name;Groups\r\n" + USER + ";" + NAME + ";" + GROUP + "\r\n";

    private Importing api() {
        return new Importing(server());
    }

    @AfterEach
    void removeWhatWasImported() {
        new Operator(server()).send("DELETE", "groups/" + GROUP);
        new Operator(server()).send("DELETE", "users/" + USER);
    }

    @Test
    void aDryRunIsAppliedAuditedAndExportedAsText() {
        // In a cluster, the file goes to one node and the rest to another.
        ServerProcess other = testServer().isSplit() ? server() : testServer().controlling();
        Operator operator = new Operator(other);
        // Comments make it larger than the other routes take.
        JsonNode dryRun = api().run(
                        "dry-run=true&name=crew.csv",
                        (CREW + "# filler\r\n".repeat(80_000)).getBytes(StandardCharsets.UTF_16));
        String job = "imports/" + dryRun.path("id").asText();

        assertThat(operator.rows(job + "/differences?limit=1", "change", "id"))
                .containsExactly("added " + USER, "added " + GROUP);
        assertThat(operator.send("GET", "users/" + USER).statusCode()).isEqualTo(404);

        assertThat(api().awaitEnd(new Importing(other).post(job + "/apply", new byte[0]))
                        .path("state")
                        .asText())
                .isEqualTo("done");
        assertThat(Operator.json(operator.send("GET", "users/" + USER).body())
                        .path("name")
                        .asText())
                .isEqualTo(NAME);
        assertThat(api().post(job + "/apply", new byte[0]).statusCode()).isEqualTo(409);
        eventually(() -> assertThat(operator.rows("changes", "action", "target", "status"))
                .contains("finish-import " + job + " 200"));
        assertThat(new String(api().export("format=csv").body(), UTF_8)).contains(USER + ",'" + NAME + ",," + GROUP);
        assertThat(new String(api().export("format=xml&id=" + USER).body(), UTF_8))
                .contains("<display-name>=1+1 &lt;img src=x onerror=alert(1)&gt;</display-name>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"yaml", "json", "csv", "xml"})
    void anExportImportsToNoDifference(String format) {
        HttpResponse<byte[]> export = api().export("format=" + format);
        JsonNode job = api().run("dry-run=true", export.body());

        assertThat(export.headers().firstValue("Content-Disposition").orElseThrow())
                .startsWith("attachment");
        assertThat(job.at("/summary/users/unchanged").intValue())
                .as("%s", job)
                .isEqualTo(new Operator(server()).list("users").size());
        assertThat(new Operator(server()).list("imports/" + job.path("id").asText() + "/differences"))
                .isEmpty();
    }

    @Test
    void aFaultInTheFileOrTheRequestStoresNothing() {
        byte[] file = (CREW + "nobody;;\r\n").getBytes(UTF_8);

        assertThat(api().run("name=crew.csv", file).path("error").asText()).startsWith("crew.csv: line 4: id: ");
        assertThat(api().post("imports?dryrun=true", CREW.getBytes(UTF_8)).statusCode())
                .isEqualTo(400);
        assertThat(api().post("imports?dry-run=yes", CREW.getBytes(UTF_8)).statusCode())
                .isEqualTo(400);
        assertThat(api().export("format=xls").statusCode()).isEqualTo(400);
        assertThat(api().export("format=xml&id=" + USER).statusCode()).isEqualTo(404);
        assertThat(new Operator(server()).send("GET", "imports/none").statusCode())
                .isEqualTo(404);
    }
}
