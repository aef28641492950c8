package org.mcptt.provisioning;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.mcptt.domain.directory.Directory;
import org.mcptt.protocol.Identity;

/** Reads provisioning files: YAML, JSON, users as CSV, the XML documents of TS 24.481 and TS 24.484, and ZIPs of these. */
public final class ProvisioningReader {
    /** The most that one file may hold. */
    public static final int FILE_MEBIBYTES = Limits.FILE_MEBIBYTES;

    private static final String BODY = "the body";
    private static final Pattern STARTS_AS_JSON = Pattern.compile("\\s*+(\\{\\s*+[\"}]|//|/\\*)");

    private ProvisioningReader() {}

    /**
     * Reads the files as one set, all or nothing.
     *
     * @param known what the files add to; it is not changed
     * @return every user, group and functional alias that the files add or update, whole and sorted by ID
     * @throws ProvisioningException at the first fault
     */
    public static Provisioning read(List<Path> files, Directory known) {
        return read(files, known, ReadingListener.NONE);
    }

    /** The same, with someone to tell of progress and warnings. */
    public static Provisioning read(List<Path> files, Directory known, ReadingListener listener) {
        Merger merger = new Merger(known, listener);
        for (Path file : files) {
            read(file.toString(), FileText.read(file), merger);
        }
        return merger.finish();
    }

    /** The same for one file that is in memory. Its name goes into messages, and may tell its format. */
    public static Provisioning read(String file, byte[] bytes, Directory known, ReadingListener listener) {
        Merger merger = new Merger(known, listener);
        read(file, bytes, merger);
        return merger.finish();
    }

    /**
     * Reads one entry, as the body of a request gives it. It may leave out its {@code id}.
     *
     * @param section {@code users}, {@code groups} or {@code functional-aliases}
     * @return the entry, and a user for each of a group's members who is not known
     * @throws ProvisioningException if the entry is at fault, or has another {@code id}
     */
    public static Provisioning entry(String section, Identity id, byte[] json, Directory known) {
        List<Node> documents = JsonSyntax.parse(BODY, FileText.decode(BODY, json), read -> {});
        if (documents.size() != 1 || !(documents.get(0) instanceof Node.Mapping entry)) {
            throw new Place(BODY, 1).error("it must be one JSON object");
        }
        Merger merger = new Merger(known);
        Place place = entry.place();
        new DocumentReader(merger)
                .read(new Node.Mapping(place, List.of(new Node.Scalar(place, section), withId(entry, id))));
        return merger.finish();
    }

    private static Node withId(Node.Mapping entry, Identity id) {
        List<Node> keysAndValues = new ArrayList<>(entry.keysAndValues());
        for (int i = 0; i < keysAndValues.size(); i += 2) {
            if (Values.scalar("a key", keysAndValues.get(i)).equalsIgnoreCase("id")) {
                Node given = keysAndValues.get(i + 1);
                if (!Values.identity("id", given).equals(id)) {
                    throw Values.expected("id", id + ", as in the path", given);
                }
                return entry;
            }
        }
        keysAndValues.add(new Node.Scalar(entry.place(), "id"));
        keysAndValues.add(new Node.Scalar(entry.place(), id.toString()));
        return new Node.Mapping(entry.place(), keysAndValues);
    }

    private static void read(String file, byte[] bytes, Merger merger) {
        XmlReader xml = new XmlReader(merger);
        Consumer<Archive.Entry> reader = entry -> {
            merger.reading().open(entry.bytes().length, entry.from(), entry.to());
            String text = FileText.decode(entry.name(), entry.bytes());
            if (XmlReader.isFor(entry.name(), text)) {
                xml.read(entry.name(), text);
            } else {
                read(entry.name(), text, merger);
            }
        };
        if (Archive.isOne(bytes)) {
            Archive.read(file, bytes, reader);
        } else {
            reader.accept(new Archive.Entry(file, bytes, 0, 1));
        }
    }

    static void read(String file, String text, Merger merger) {
        String extension = file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        if (text.isBlank()) {
            throw empty(file);
        }
        LongConsumer progress = merger.reading().pass(0, DocumentReader.PARSED, text.length());
        switch (extension) {
            case "csv", "tsv" -> CsvReader.read(file, text, merger);
            case "json" -> documents(file, JsonSyntax.parse(file, text, progress), merger);
            case "yaml", "yml" -> documents(file, jsonOrYaml(file, text, progress), merger);
            default -> {
                if (CsvReader.hasHeader(text)) {
                    CsvReader.read(file, text, merger);
                } else {
                    documents(file, jsonOrYaml(file, text, progress), merger);
                }
            }
        }
    }

    /** JSON is nearly a subset of YAML, but YAML parsers stumble over the tabs that it is often indented with. */
    private static List<Node> jsonOrYaml(String file, String text, LongConsumer progress) {
        if (STARTS_AS_JSON.matcher(text).lookingAt()) {
            try {
                return JsonSyntax.parse(file, text, progress);
            } catch (ProvisioningException notJson) {
                return YamlSyntax.parse(file, text, progress);
            }
        }
        return YamlSyntax.parse(file, text, progress);
    }

    private static void documents(String file, List<Node> documents, Merger merger) {
        List<Node> filled =
                documents.stream().filter(node -> !(node instanceof Node.Empty)).toList();
        if (filled.isEmpty()) {
            throw empty(file);
        }
        filled.forEach(new DocumentReader(merger)::read);
    }

    private static ProvisioningException empty(String file) {
        return new Place(file, 1).error("the file is empty");
    }
}
