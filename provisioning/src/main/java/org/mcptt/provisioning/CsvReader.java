package org.mcptt.provisioning;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/** Reads users from CSV as spreadsheets save it. The header row tells which separator the file uses. */
final class CsvReader {
    private static final Vocabulary<String> COLUMNS = Vocabulary.of("column", "id", "name", "organisation", "groups");
    private static final String SEPARATORS = ",;\t|";
    private static final int MAX_LINES_ABOVE_HEADER = 20;
    private static final int MAX_HEADER_LENGTH = 20_000;
    private static final Pattern URI_SCHEME = Pattern.compile("(?i)\\b(sips?|tel):\\S");
    /** Spaces, or the punctuation that people put between two URIs instead. */
    private static final Pattern BETWEEN_GROUPS = Pattern.compile("(?i)[,;|]?[\\h\\v]+|[,;|](?=<?(sips?|tel):|$)");

    private record Header(Place place, char separator, List<String> cells) {}

    private final Merger merger;
    private final Header header;
    private final List<String> columns = new ArrayList<>();
    private final UniqueIds ids = new UniqueIds();

    private CsvReader(Merger merger, Header header) {
        this.merger = merger;
        this.header = header;
        // Beside all four columns another cannot be a typing error, and is somebody's notes.
        boolean complete = COLUMNS.isCoveredBy(header.cells());
        for (String cell : header.cells()) {
            if (COLUMNS.find(cell).isEmpty() && DocumentReader.isKeyOfUserOrMember(cell)) {
                throw header.place().error(Place.quote(cell) + " cannot be a column; set it in a YAML or JSON file");
            }
            String column =
                    complete || cell.isEmpty() ? COLUMNS.find(cell).orElse("") : COLUMNS.get(header.place(), cell);
            if (!column.isEmpty() && columns.contains(column)) {
                throw header.place().error("the column " + Place.quote(cell) + " is given twice");
            }
            columns.add(column);
        }
    }

    static boolean hasHeader(String text) {
        return findHeader("", text).isPresent();
    }

    static void read(String file, String text, Merger merger) {
        Header header = findHeader(file, text)
                .orElseThrow(() -> new Place(file, 1)
                        .error("no header row with the column \"id\"; expected: id,name,organisation,groups"));
        new CsvReader(merger, header).rows(text);
    }

    /** Passes over a title, comments or Excel's "sep=" line, but never over a line that may be a user. */
    private static Optional<Header> findHeader(String file, String text) {
        List<String> lines = text.lines().limit(MAX_LINES_ABOVE_HEADER + 1).toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.startsWith("#")) {
                continue;
            }
            if (line.length() > MAX_HEADER_LENGTH || URI_SCHEME.matcher(line).find()) {
                break;
            }
            for (int s = 0; s < SEPARATORS.length(); s++) {
                char separator = SEPARATORS.charAt(s);
                List<String> cells = headerCells(line, separator);
                if (cells.stream().anyMatch(cell -> cell.equalsIgnoreCase("id"))) {
                    return Optional.of(new Header(new Place(file, i + 1), separator, cells));
                }
            }
        }
        return Optional.empty();
    }

    private static List<String> headerCells(String line, char separator) {
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return parser.stream().findFirst().map(CsvReader::cells).orElse(List.of());
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    private static List<String> cells(CSVRecord row) {
        return row.stream().map(Values::trim).toList();
    }

    private void rows(String text) {
        String body = text.lines()
                .skip(header.place().line())
                .map(line -> isComment(line) ? "" : line)
                .collect(Collectors.joining("\n"));
        int firstLine = header.place().line() + 1;
        Place place = new Place(header.place().file(), firstLine);
        LongConsumer progress = merger.reading().pass(0, 1, body.length());
        try (CSVParser parser = CSVParser.parse(body, format(header.separator()))) {
            for (CSVRecord row : parser) {
                row(place, cells(row));
                progress.accept(row.getCharacterPosition());
                place = new Place(place.file(), firstLine + (int) parser.getCurrentLineNumber());
            }
        } catch (IOException | UncheckedIOException e) {
            throw place.error("not valid CSV: a quoted cell is not closed, or text follows its closing quote");
        }
    }

    private void row(Place place, List<String> cells) {
        if (cells.stream().allMatch(String::isEmpty) || cells.equals(header.cells())) {
            return;
        }
        if (cells.size() == 1
                && columns.size() > 1
                && header.separator() != ';'
                && cells.get(0).contains(";")) {
            // All but the ID would pass for URI parameters.
            throw place.error("the row is separated by \";\", but the header by "
                    + Place.quote(String.valueOf(header.separator())));
        }
        Map<String, Node> values = new HashMap<>();
        for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i);
            if (cell.isEmpty()) {
                continue;
            }
            if (i >= columns.size() || header.cells().get(i).isEmpty()) {
                throw place.error("the cell " + Place.quote(cell)
                        + " has no column in the header; put quotes around a value that holds the separator");
            }
            values.put(columns.get(i), new Node.Scalar(place, Spreadsheet.text(cell)));
        }
        Node id = values.get("id");
        if (id == null) {
            throw place.error("the row has no id");
        }
        Identity user = ids.add(id);
        String name = name(values, "name");
        String organisation = name(values, "organisation");
        if (URI_SCHEME.matcher(organisation).lookingAt()
                && !merger.user(user).map(User::organisation).orElse("").equals(organisation)) {
            throw place.error("organisation is a URI; is a cell missing before the groups?");
        }
        merger.update(new Merger.Row(place, user, name, organisation, groups(values.get("groups"))));
    }

    /** A row whose first column is a name such as "#2 Pump" is no comment. */
    private boolean isComment(String line) {
        return line.startsWith("#") && (columns.get(0).equals("id") || line.indexOf(header.separator()) < 0);
    }

    private static String name(Map<String, Node> values, String column) {
        Node cell = values.get(column);
        if (cell == null) {
            return "";
        }
        // Two stray quotes would otherwise swallow the rows between them.
        if (Values.scalar(column, cell)
                .lines()
                .skip(1)
                .anyMatch(line -> URI_SCHEME.matcher(line).find())) {
            throw cell.place().error(column + " runs on into the next row; is a closing quote missing?");
        }
        return Values.name(column, cell);
    }

    private static List<Identity> groups(@Nullable Node cell) {
        if (cell == null) {
            return List.of();
        }
        return BETWEEN_GROUPS
                .splitAsStream(Values.scalar("groups", cell))
                .filter(group -> !group.isEmpty())
                .map(group -> Values.identity("groups", new Node.Scalar(cell.place(), group)))
                .toList();
    }
}
