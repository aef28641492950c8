package org.mcptt.provisioning;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/** Reads the XML documents of one file or ZIP, in which each user and group may have one. */
final class XmlReader {
    private static final Pattern STARTS_AS_XML = Pattern.compile("\\s*+<([?!]|[\\w:.-]++[\\s/>])");

    private final Merger merger;
    private final XmlSyntax syntax = new XmlSyntax();
    private final Map<Identity, Place> seen = new HashMap<>();

    XmlReader(Merger merger) {
        this.merger = merger;
    }

    static boolean isFor(String file, String text) {
        String name = file.toLowerCase(Locale.ROOT);
        if (name.endsWith(".xml")) {
            return !text.isBlank();
        }
        // The title above a table's header may begin with a bracket.
        boolean table = name.endsWith(".csv") || name.endsWith(".tsv");
        return STARTS_AS_XML.matcher(text).lookingAt() && !(table && CsvReader.hasHeader(text));
    }

    void read(String file, String text) {
        XmlElement root = syntax.parse(file, text, merger.reading().pass(0, 1, text.length()));
        if (root.is("Workbook") || root.is("document")) {
            throw root.place().error(FileText.WORKBOOK);
        }
        if (readWithin(root) == 0) {
            throw root.place()
                    .error(Place.quote(root.name()) + " is neither a group document (group, with a list-service)"
                            + " nor a user profile (mcptt-user-profile)");
        }
    }

    /** Several documents may stand within one element of any name. Returns how many were found. */
    private int readWithin(XmlElement element) {
        if (element.is("list-service")) {
            Group group = new GroupDocumentReader(merger, element).read();
            merger.define(first(element.place(), group.id()), group);
            return 1;
        }
        if (element.is("mcptt-user-profile")) {
            User user = new UserProfileReader(merger, element).read();
            merger.define(first(element.place(), user.id()), user);
            return 1;
        }
        return element.children().mapToInt(this::readWithin).sum();
    }

    private Place first(Place place, Identity id) {
        Place other = seen.putIfAbsent(id, place);
        if (other != null) {
            throw place.error(
                    "a second document for " + id + "; the first is in " + other.file() + ", line " + other.line());
        }
        return place;
    }
}
