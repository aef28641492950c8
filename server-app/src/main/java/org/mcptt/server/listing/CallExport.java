package org.mcptt.server.listing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.ClientId;
import org.mcptt.provisioning.Spreadsheet;

/** Call records as CSV, with a row for each leg. It holds one page of calls at a time. */
public final class CallExport {
    static final int PAGE = 100;
    /** Each keeps one of the few HTTP threads for as long as its download lasts. */
    static final int MAX_AT_ONCE = 2;

    static final String INCOMPLETE = "This export is incomplete. ";

    private static final List<String> HEADER = List.of(
            "call",
            "type",
            "group",
            "broadcast",
            "initiator",
            "started-utc",
            "ended-utc",
            "duration-seconds",
            "end-reason",
            "user",
            "client",
            "invited",
            "joined-utc",
            "left-utc",
            "status",
            "reason");
    /** Without it, Excel takes the file for text in the machine's own code page. */
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    /** Spreadsheets take this form for a time, but not that of RFC 3339. */
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final CallListing calls;
    private final Semaphore room = new Semaphore(MAX_AT_ONCE);

    public CallExport(CallListing calls) {
        this.calls = calls;
    }

    /**
     * Throws {@link UnavailableException} only before it has written anything. Later the status has gone, so the last
     * row says what has happened.
     */
    public void write(CallListing.State state, CallFilter filter, OutputStream body) throws IOException {
        if (!room.tryAcquire()) {
            throw new UnavailableException(
                    MAX_AT_ONCE + " exports of call records are running; try again when one has ended.",
                    new RejectedExecutionException("no room for another export"));
        }
        try {
            CallListing.Selection page = calls.select(state, filter, new PageRequest(PAGE, null));
            Writer text = new BufferedWriter(new OutputStreamWriter(body, UTF_8));
            text.write(BYTE_ORDER_MARK);
            CSVPrinter csv = Spreadsheet.printer(text);
            csv.printRecord(HEADER);
            try {
                print(csv, page);
                while (page.after() != null) {
                    page = calls.select(state, filter, new PageRequest(PAGE, page.after()));
                    print(csv, page);
                }
            } catch (UnavailableException e) {
                csv.printRecord(INCOMPLETE + e.getMessage());
            }
            csv.flush();
        } finally {
            room.release();
        }
    }

    private static void print(CSVPrinter csv, CallListing.Selection page) throws IOException {
        for (RunningCall view : page.calls()) {
            CallRecord call = view.call();
            Instant ended = call.ended();
            List<String> common = cells(
                    call.id(),
                    call.type(),
                    call.group(),
                    call.broadcast(),
                    call.initiator(),
                    call.started(),
                    ended,
                    ended == null
                            ? null
                            : Long.valueOf(Math.max(
                                    0,
                                    Duration.between(call.started(), ended)
                                            .plusMillis(500)
                                            .toSeconds())),
                    call.endReason());
            if (call.legs().isEmpty()) {
                csv.printRecord(Stream.concat(common.stream(), Stream.generate(() -> ""))
                        .limit(HEADER.size())
                        .toList());
            }
            for (CallRecord.LegRecord leg : call.legs()) {
                ClientId client = leg.client();
                List<String> own = cells(
                        leg.user(),
                        client == null ? null : client.value(),
                        leg.invited(),
                        leg.joined(),
                        leg.left(),
                        leg.status() == 0 ? null : Integer.valueOf(leg.status()),
                        leg.reason());
                csv.printRecord(Stream.concat(common.stream(), own.stream()).toList());
            }
        }
    }

    private static List<String> cells(@Nullable Object... values) {
        List<String> cells = new ArrayList<>();
        for (Object value : values) {
            cells.add(
                    value instanceof Instant time ? TIME.format(time) : Spreadsheet.cell(Objects.toString(value, "")));
        }
        return cells;
    }
}
