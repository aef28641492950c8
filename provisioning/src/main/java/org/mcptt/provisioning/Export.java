package org.mcptt.provisioning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.csv.CSVPrinter;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/** The users, groups and functional aliases of one moment, to be written in any format that can be read again. */
public final class Export {
    /** XML is a ZIP of documents. */
    public enum Format implements Keyword {
        YAML,
        JSON,
        CSV,
        XML
    }

    private static final Pattern UNSAFE_IN_FILE_NAME = Pattern.compile("[^a-z0-9.@+-]");
    private static final int MAX_FILE_NAME = 100;

    private final List<User> users;
    private final List<Group> groups;
    private final List<FunctionalAlias> aliases;

    public Export(Directory directory) {
        users = sorted(directory.users(), User::id);
        groups = sorted(directory.groups(), Group::id);
        aliases = sorted(directory.aliases(), FunctionalAlias::id);
    }

    /** The user profile or group document with this ID. */
    public static Optional<byte[]> document(Directory directory, Identity id) {
        return directory
                .group(id)
                .map(GroupDocumentWriter::write)
                .or(() -> directory.user(id).map(user -> {
                    List<Identity> ofUser = directory.groups().stream()
                            .filter(group -> group.member(id).isPresent())
                            .map(Group::id)
                            .sorted()
                            .toList();
                    return UserProfileWriter.write(
                            user, ofUser, other -> directory.alias(other).isPresent());
                }));
    }

    /** A name with no ending that is safe in any file system and in a header. Two IDs may have the same. */
    public static String fileName(Identity id) {
        String uri = id.toString().toLowerCase(Locale.ROOT);
        String name = UNSAFE_IN_FILE_NAME.matcher(uri).replaceAll("_");
        return name.substring(0, Math.min(name.length(), MAX_FILE_NAME));
    }

    /** Writes entry by entry, and closes the stream if all went well. */
    public void write(Format format, OutputStream out) throws IOException {
        if (format == Format.XML) {
            zip(out);
            return;
        }
        Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        switch (format) {
            case CSV -> csv(text);
            case JSON -> json(text);
            default -> yaml(text);
        }
        text.close();
    }

    private Map<String, Stream<ObjectNode>> sections() {
        Map<String, Stream<ObjectNode>> sections = new LinkedHashMap<>();
        sections.put("users", users.stream().map(ProvisioningJson::briefUser));
        sections.put("groups", groups.stream().map(ProvisioningJson::group));
        sections.put("functional-aliases", aliases.stream().map(ProvisioningJson::alias));
        return sections;
    }

    /** An entry to a line, which keeps a large directory within the size that can be imported. */
    private void json(Writer out) throws IOException {
        String before = "{\n";
        for (Map.Entry<String, Stream<ObjectNode>> section : sections().entrySet()) {
            out.write(before + "\"" + section.getKey() + "\": [");
            for (Iterator<ObjectNode> entries = section.getValue().iterator(); entries.hasNext(); ) {
                out.write("\n  " + entries.next() + (entries.hasNext() ? "," : "\n"));
            }
            before = "],\n";
        }
        out.write("]\n}\n");
    }

    private void yaml(Writer out) throws IOException {
        for (Map.Entry<String, Stream<ObjectNode>> section : sections().entrySet()) {
            Iterator<ObjectNode> entries = section.getValue().iterator();
            out.write(section.getKey() + (entries.hasNext() ? ":\n" : ": []\n"));
            while (entries.hasNext()) {
                yaml(out, entries.next());
            }
        }
    }

    private static void yaml(Writer out, ObjectNode entry) throws IOException {
        String indent = "  - ";
        for (Map.Entry<String, JsonNode> field : entry.properties()) {
            out.write(indent + field.getKey() + ":");
            if (field.getValue().path(0).isObject()) {
                for (JsonNode member : field.getValue()) {
                    out.write("\n      - " + flow(member));
                }
            } else {
                out.write(" " + flow(field.getValue()));
            }
            out.write('\n');
            indent = "    ";
        }
    }

    /** A JSON string is a quoted YAML scalar, which no parser takes for null, a flag, a number or a tag. */
    private static String flow(JsonNode value) {
        if (value.isValueNode()) {
            return value.toString();
        }
        StringJoiner items = value.isArray() ? new StringJoiner(", ", "[", "]") : new StringJoiner(", ", "{", "}");
        if (value.isArray()) {
            value.forEach(item -> items.add(flow(item)));
        } else {
            value.properties().forEach(field -> items.add(field.getKey() + ": " + flow(field.getValue())));
        }
        return items.toString();
    }

    private void csv(Writer out) throws IOException {
        // Excel needs the byte order mark to see UTF-8. Scripts are better off without.
        if (Stream.concat(
                        users.stream().map(user -> user.id() + user.name() + user.organisation()),
                        groups.stream().map(group -> group.id().toString()))
                .anyMatch(text -> text.chars().anyMatch(c -> c > '~'))) {
            out.write(0xfeff);
        }
        Map<Identity, List<Identity>> memberships = memberships();
        CSVPrinter rows = Spreadsheet.printer(out);
        rows.printRecord("id", "name", "organisation", "groups");
        for (User user : users) {
            String ofUser = memberships.getOrDefault(user.id(), List.of()).stream()
                    .map(Identity::toString)
                    .collect(Collectors.joining(" "));
            rows.printRecord(Stream.of(user.id().toString(), user.name(), user.organisation(), ofUser)
                    .map(Spreadsheet::cell)
                    .toList());
        }
    }

    private void zip(OutputStream out) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out));
        Map<String, Integer> taken = new HashMap<>();
        Map<Identity, List<Identity>> memberships = memberships();
        Set<Identity> aliasIds = aliases.stream().map(FunctionalAlias::id).collect(Collectors.toSet());
        for (User user : users) {
            zip.putNextEntry(entry("users/", user.id(), taken));
            zip.write(
                    UserProfileWriter.write(user, memberships.getOrDefault(user.id(), List.of()), aliasIds::contains));
        }
        for (Group group : groups) {
            zip.putNextEntry(entry("groups/", group.id(), taken));
            zip.write(GroupDocumentWriter.write(group));
        }
        zip.close();
    }

    private static ZipEntry entry(String folder, Identity id, Map<String, Integer> taken) {
        String name = folder + fileName(id);
        int count = taken.merge(name, 1, Integer::sum);
        return new ZipEntry(name + (count == 1 ? "" : "(" + count + ")") + ".xml");
    }

    private Map<Identity, List<Identity>> memberships() {
        Map<Identity, List<Identity>> memberships = new HashMap<>();
        for (Group group : groups) {
            group.members()
                    .keySet()
                    .forEach(member -> memberships
                            .computeIfAbsent(member, key -> new ArrayList<>())
                            .add(group.id()));
        }
        return memberships;
    }

    private static <T> List<T> sorted(Collection<T> entries, Function<T, Identity> id) {
        return entries.stream().sorted(Comparator.comparing(id)).toList();
    }
}
