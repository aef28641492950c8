package org.mcptt.provisioning;

import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes one indented document. An element that {@link #within} opens is left out if nothing is put into it. */
final class XmlWriter {
    private record Pending(String name, List<String> attributes) {}

    private final StringWriter text = new StringWriter();
    private final XMLStreamWriter xml;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private int depth;

    XmlWriter() {
        text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        try {
            xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    /** @param attributes names and values in turn, here and below */
    void within(String name, Runnable content, String... attributes) {
        pending.addLast(new Pending(name, List.of(attributes)));
        content.run();
        if (pending.pollLast() == null) {
            try {
                depth--;
                newLine();
                xml.writeEndElement();
            } catch (XMLStreamException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    void empty(String name, String... attributes) {
        leaf(name, "", attributes);
    }

    void leaf(String name, Object value, String... attributes) {
        try {
            for (Pending parent = pending.pollFirst(); parent != null; parent = pending.pollFirst()) {
                newLine();
                xml.writeStartElement(parent.name());
                write(parent.attributes());
                depth++;
            }
            newLine();
            if (value.toString().isEmpty()) {
                xml.writeEmptyElement(name);
                write(List.of(attributes));
            } else {
                xml.writeStartElement(name);
                write(List.of(attributes));
                xml.writeCharacters(value.toString());
                xml.writeEndElement();
            }
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    void unlessEmpty(String name, String value) {
        if (!value.isEmpty()) {
            leaf(name, value);
        }
    }

    /** Once the root element is closed. */
    byte[] bytes() {
        return (text + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private void write(List<String> attributes) throws XMLStreamException {
        for (int i = 0; i < attributes.size(); i += 2) {
            xml.writeAttribute(attributes.get(i), attributes.get(i + 1));
        }
    }

    private void newLine() throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
    }
}
