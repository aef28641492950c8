package org.mcptt.protocol.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/**
 * An element of a document that has one namespace, for bodies whose elements are better listed in a table than bound
 * one by one. It is read with the limits of {@link XmlCodec}. Names are looked up in any case.
 */
public final class XmlTree {
    private final String name;
    private final int line;
    private final Map<String, String> attributes = new LinkedHashMap<>();
    private final List<XmlTree> children = new ArrayList<>();
    private String text = "";

    public XmlTree(String name) {
        this(name, 0);
    }

    private XmlTree(String name, int line) {
        this.name = name;
        this.line = line;
    }

    /** Leaves out the elements of other namespaces. Throws {@link MalformedException}. */
    public static XmlTree read(byte[] document, QName root) {
        String why;
        try {
            XMLStreamReader reader = XmlCodec.open(document, root.getNamespaceURI(), Map.of());
            QName found = reader.getName();
            XmlTree tree = element(reader, root.getNamespaceURI());
            while (reader.hasNext()) {
                reader.next();
            }
            if (tree.is(root.getLocalPart()) && found.getNamespaceURI().equals(root.getNamespaceURI())) {
                return tree;
            }
            why = "its root element is " + found;
        } catch (XMLStreamException e) {
            why = XmlCodec.describe(e);
        }
        throw new MalformedException("the " + root.getLocalPart() + " body cannot be read: " + Printable.of(why));
    }

    private static XmlTree element(XMLStreamReader reader, String namespace) throws XMLStreamException {
        XmlTree element =
                new XmlTree(reader.getLocalName(), reader.getLocation().getLineNumber());
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            String space = reader.getAttributeNamespace(i);
            if (space == null || space.isEmpty() || space.equals(namespace)) {
                element.attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
            }
        }
        StringBuilder text = new StringBuilder();
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                boolean ours = namespace.equals(reader.getNamespaceURI());
                XmlTree child = element(reader, namespace);
                if (ours) {
                    element.children.add(child);
                }
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            }
        }
        element.text = text.toString().strip();
        return element;
    }

    public String name() {
        return name;
    }

    public boolean is(String other) {
        return name.equalsIgnoreCase(other);
    }

    /** Without the white space around it. */
    public String text() {
        return text;
    }

    public Optional<String> attribute(String wanted) {
        return attributes.entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(wanted))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** Those in anyExt count too: an element that one release keeps there, another has in its parent. */
    public Stream<XmlTree> children() {
        return children.stream().flatMap(child -> child.is("anyExt") ? child.children() : Stream.of(child));
    }

    public Stream<XmlTree> all(String wanted) {
        return children().filter(child -> child.is(wanted));
    }

    public Optional<XmlTree> first(String wanted) {
        return all(wanted).findFirst();
    }

    /** Throws {@link MalformedException} if there is no such child. */
    public XmlTree required(String wanted) {
        return first(wanted).orElseThrow(() -> error("has no " + wanted));
    }

    /** A fault of this element, with its line. */
    public MalformedException error(String predicate) {
        return new MalformedException("line " + line + ": " + Printable.of(name) + " " + predicate);
    }

    /** Appends a child, and returns it. */
    public XmlTree add(String child) {
        XmlTree added = new XmlTree(child);
        children.add(added);
        return added;
    }

    /** The child of this name, which is appended if there is none. */
    public XmlTree into(String child) {
        return children.stream().filter(each -> each.is(child)).findFirst().orElseGet(() -> add(child));
    }

    /** Sets an attribute, unless the value is null. */
    public XmlTree set(String attribute, @Nullable String value) {
        if (value != null) {
            attributes.put(attribute, value);
        }
        return this;
    }

    public void setText(Object value) {
        text = value.toString();
    }

    /** As the root of a document, on one line. */
    public byte[] write(String namespace) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(XmlCodec.DECLARATION);
        try {
            XMLStreamWriter writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, UTF_8.name());
            writer.writeStartElement(name);
            writer.writeDefaultNamespace(namespace);
            writeContent(writer);
            writer.writeEndElement();
            writer.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("cannot write " + name, e);
        }
        return out.toByteArray();
    }

    private void writeContent(XMLStreamWriter writer) throws XMLStreamException {
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            writer.writeAttribute(attribute.getKey(), attribute.getValue());
        }
        writer.writeCharacters(text);
        for (XmlTree child : children) {
            if (child.children.isEmpty() && child.text.isEmpty()) {
                writer.writeEmptyElement(child.name);
                child.writeContent(writer);
            } else {
                writer.writeStartElement(child.name);
                child.writeContent(writer);
                writer.writeEndElement();
            }
        }
    }
}
