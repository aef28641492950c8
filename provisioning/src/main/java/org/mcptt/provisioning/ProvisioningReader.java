package org.mcptt.provisioning;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.mcptt.domain.directory.Directory;

/** Reads provisioning files: YAML, JSON, and users as CSV. */
public final class ProvisioningReader {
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
        Merger merger = new Merger(known);
        for (Path file : files) {
            read(file.toString(), FileText.read(file), merger);
        }
        return merger.finish();
    }

    static void read(String file, String text, Merger merger) {
        String extension = file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        if (text.isBlank()) {
            throw empty(file);
        }
        switch (extension) {
            case "csv", "tsv" -> CsvReader.read(file, text, merger);
            case "json" -> documents(file, JsonSyntax.parse(file, text), merger);
            case "yaml", "yml" -> documents(file, jsonOrYaml(file, text), merger);
            default -> {
                if (CsvReader.hasHeader(text)) {
                    CsvReader.read(file, text, merger);
                } else {
                    documents(file, jsonOrYaml(file, text), merger);
                }
            }
        }
    }

    /** JSON is nearly a subset of YAML, but YAML parsers stumble over the tabs that it is often indented with. */
    private static List<Node> jsonOrYaml(String file, String text) {
        if (STARTS_AS_JSON.matcher(text).lookingAt()) {
            try {
                return JsonSyntax.parse(file, text);
            } catch (ProvisioningException notJson) {
                return YamlSyntax.parse(file, text);
            }
        }
        return YamlSyntax.parse(file, text);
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
