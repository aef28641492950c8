package org.mcptt.provisioning;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;

/**
 * Parses XML, with no DTD and so no entities. Real documents put the standards' elements into the wrong one of the
 * standards' namespaces, or leave a prefix undeclared. So a namespace only tells whether an element is a vendor's own.
 */
final class XmlSyntax {
    /** The prefixes that an element declares, within those of its ancestors. */
    private record Scope(
            Map<String, String> namespaces, @Nullable Scope outer) {
        String namespace(String prefix) {
            return namespaces.getOrDefault(prefix, outer == null ? "" : outer.namespace(prefix));
        }
    }

    /** The text is decoded already, and may have blank lines before this. */
    private static final Pattern DECLARATION = Pattern.compile("(?i)\\s*+<\\?xml\\s[^>]*+>");

    private static final Pattern DOCTYPE = Pattern.compile("(?is)(?>\\s++|<\\?.*?\\?>|<!--.*?-->)*+<!DOCTYPE");
    private static final Pattern STANDARD = Pattern.compile("(?i)urn:(3gpp|oma|ietf):|$");
    private static final Pattern POSITION = Pattern.compile("(?s)^ParseError at .*?Message: ");

    private final XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    private String file = "";
    private String rootNamespace = "";
    private LongConsumer progress = read -> {};
    private int elements;

    XmlSyntax() {
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    }

    XmlElement parse(String name, String document, LongConsumer charactersRead) {
        file = name;
        progress = charactersRead;
        elements = 0;
        String text = withoutDeclaration(document);
        Matcher doctype = DOCTYPE.matcher(text);
        if (doctype.lookingAt()) {
            throw Place.of(file, text, doctype.end()).error("a DOCTYPE is not allowed; take it out");
        }
        try {
            XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(text));
            while (!reader.isStartElement()) {
                reader.next();
            }
            XmlElement root = element(reader, new Scope(Map.of(), null), 0);
            while (reader.hasNext()) {
                reader.next();
            }
            return root;
        } catch (XMLStreamException e) {
            int line = e.getLocation() == null ? -1 : e.getLocation().getLineNumber();
            String cause = POSITION.matcher(String.valueOf(e.getMessage())).replaceFirst("");
            Place place = line < 1 ? Place.of(file, text, text.length()) : new Place(file, line);
            throw place.error("not valid XML: " + Printable.of(cause));
        }
    }

    private static String withoutDeclaration(String text) {
        Matcher declaration = DECLARATION.matcher(text);
        return declaration.lookingAt()
                ? declaration.group().replaceAll("[^\n]", "") + text.substring(declaration.end())
                : text;
    }

    private XmlElement element(XMLStreamReader reader, Scope outer, int depth) throws XMLStreamException {
        Location location = reader.getLocation();
        Place place = new Place(file, location.getLineNumber());
        progress.accept(location.getCharacterOffset());
        if (depth == Limits.XML_NESTING) {
            throw place.error("nested more than " + Limits.XML_NESTING + " levels deep");
        }
        if (++elements > Limits.VALUES) {
            throw place.error("more than " + Limits.VALUES + " elements; split the file");
        }
        Map<String, String> attributes = new HashMap<>();
        Scope scope = readAttributes(reader, outer, attributes);
        String name = name(reader.getLocalName(), scope, depth == 0);
        List<XmlElement> content = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        while (reader.next() != XMLStreamConstants.END_ELEMENT) {
            switch (reader.getEventType()) {
                case XMLStreamConstants.START_ELEMENT -> content.add(element(reader, scope, depth + 1));
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(reader.getText());
                default -> {}
            }
        }
        return new XmlElement(place, name, Map.copyOf(attributes), List.copyOf(content), Values.trim(text.toString()));
    }

    private static Scope readAttributes(XMLStreamReader reader, Scope outer, Map<String, String> attributes) {
        Map<String, String> declared = new HashMap<>();
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            String prefix = Objects.requireNonNullElse(reader.getAttributePrefix(i), "");
            String name = reader.getAttributeLocalName(i);
            String value = reader.getAttributeValue(i);
            if (prefix.equals("xmlns") || name.equals("xmlns")) {
                declared.put(prefix.isEmpty() ? "" : name, value.strip());
            } else if (prefix.isEmpty()) {
                attributes.put(name.toLowerCase(Locale.ROOT), value);
            } else {
                attributes.putIfAbsent(name.toLowerCase(Locale.ROOT), value);
            }
        }
        return declared.isEmpty() ? outer : new Scope(declared, outer);
    }

    /** A vendor's element keeps a colon in its name, so that no lookup finds it. */
    private String name(String qualified, Scope scope, boolean root) {
        int colon = qualified.indexOf(':');
        String prefix = colon < 0 ? "" : qualified.substring(0, colon);
        String local = qualified.substring(colon + 1);
        String namespace = scope.namespace(prefix);
        if (root) {
            rootNamespace = namespace;
        }
        return namespace.equals(rootNamespace) || STANDARD.matcher(namespace).lookingAt()
                ? local
                : prefix + ":" + local;
    }
}
