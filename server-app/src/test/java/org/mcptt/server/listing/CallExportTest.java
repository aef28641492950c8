package org.mcptt.server.listing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.server.listing.CallRecords.ALICE;
import static org.mcptt.server.listing.CallRecords.NOON;
import static org.mcptt.server.listing.CallRecords.call;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.ClientId;

class CallExportTest {
    private final CallRecords records = new CallRecords();
    private final CallExport export = new CallExport(records.listing());

    private String text() {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try {
            export.write(CallListing.State.ENDED, CallFilter.ALL, body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return body.toString(UTF_8);
    }

    private List<List<String>> rows() throws IOException {
        try (CSVParser parser = CSVParser.parse(text(), CSVFormat.RFC4180)) {
            return parser.stream().skip(1).map(CSVRecord::toList).toList();
        }
    }

    @Test
    void eachLegIsARowAndACallWithNoneHasOne() {
        records.add(call(
                "a",
                new CallRecord.LegRecord(ALICE, new ClientId("urn:uuid:1"), false, NOON, NOON.plusSeconds(9), 200, ""),
                new CallRecord.LegRecord(ALICE, null, true, null, NOON, 486, "Occupé, \"ici\"")));
        records.add(call("b"));
        String common =
                ",chat,sip:fire@example.org,false,sip:alice@example.org,2026-01-01 12:00:00,2026-01-01 12:01:01,62,inactivity,";

        assertThat(text().split("\r\n", -1))
                .containsExactly(
                        (char) 0xFEFF
                                + "call,type,group,broadcast,initiator,started-utc,ended-utc,duration-seconds,end-reason,"
                                + "user,client,invited,joined-utc,left-utc,status,reason",
                        "a" + common
                                + "sip:alice@example.org,urn:uuid:1,false,2026-01-01 12:00:00,2026-01-01 12:00:09,200,",
                        "a" + common + "sip:alice@example.org,,true,,2026-01-01 12:00:00,486,\"Occupé, \"\"ici\"\"\"",
                        "b" + common + ",,,,,,",
                        "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1+1", "\t=1+1", "busy;=1+1", "busy\r\n=1+1", "\",=1+1"})
    void noReasonPhraseOrClientIdBecomesAFormula(String phrase) throws IOException {
        records.add(call("a", new CallRecord.LegRecord(ALICE, new ClientId("=2+2"), true, null, null, 486, phrase)));

        List<List<String>> rows = rows();

        assertThat(rows).singleElement().satisfies(row -> {
            assertThat(row)
                    .hasSize(16)
                    .noneMatch(cell -> Pattern.compile("(^|[;\t\r\n])\\s*[-=+@]")
                            .matcher(cell)
                            .find());
            assertThat(row.get(15).replace("'", "")).isEqualTo(phrase);
        });
    }

    @Test
    void allPagesAreWrittenAndAFailureOnTheWayIsToldInTheLastRow() throws IOException {
        List<String> ids = IntStream.rangeClosed(0, 2 * CallExport.PAGE)
                .mapToObj(i -> "c" + i)
                .toList();
        ids.forEach(id -> records.add(call(id)));
        assertThat(rows()).map(row -> row.get(0)).isEqualTo(ids);

        records.onRead = () -> records.onRead = () -> {
            throw new IllegalStateException("connection refused");
        };
        assertThat(rows())
                .hasSize(CallExport.PAGE + 1)
                .last()
                .asString()
                .contains(CallExport.INCOMPLETE + "The database does not answer");
        assertThatThrownBy(this::text).isInstanceOf(UnavailableException.class);
    }

    @Test
    void oneExportTooManyIsRefusedAndEachGivesItsPlaceBack() {
        records.onRead = this::text;
        assertThatThrownBy(this::text).rootCause().hasMessage("no room for another export");

        records.onRead = () -> {};
        assertThat(text()).contains("call,type");
    }
}
