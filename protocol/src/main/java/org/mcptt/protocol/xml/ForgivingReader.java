package org.mcptt.protocol.xml;

import java.util.Locale;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;

/** Gives elements the names that the schema has for them, and stops at a DTD or at deep nesting. */
final class ForgivingReader extends StreamReaderDelegate {
    static final int MAX_DEPTH = 32;
    static final String NO_DOCTYPE = "a DOCTYPE is not allowed";

    private final String namespace;
    private final Map<String, QName> spellings;
    private int depth;

    ForgivingReader(XMLStreamReader reader, String namespace, Map<String, QName> spellings) {
        super(reader);
        this.namespace = namespace;
        this.spellings = spellings;
    }

    @Override
    public int next() throws XMLStreamException {
        int event = super.next();
        if (event == DTD) {
            throw new XMLStreamException(NO_DOCTYPE);
        }
        if (event == START_ELEMENT && ++depth > MAX_DEPTH) {
            throw new XMLStreamException("elements are nested more than " + MAX_DEPTH + " deep");
        }
        if (event == END_ELEMENT) {
            depth--;
        }
        return event;
    }

    @Override
    public QName getName() {
        QName sent = super.getName();
        QName proper = spellings.get(sent.getLocalPart().toLowerCase(Locale.ROOT));
        if (proper == null) {
            proper = new QName(namespace, sent.getLocalPart());
        }
        String given = sent.getNamespaceURI();
        boolean ours = given.isEmpty() || given.equals(namespace) || given.equals(proper.getNamespaceURI());
        return ours ? proper : sent;
    }

    /** Hides xsi:nil and xsi:type, with which a sender could make JAXB bind a null, or another class. */
    @Override
    public String getAttributeNamespace(int index) {
        String given = super.getAttributeNamespace(index);
        return XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI.equals(given) ? "urn:ignored" : given;
    }

    @Override
    public String getLocalName() {
        return getName().getLocalPart();
    }

    @Override
    public String getNamespaceURI() {
        return getName().getNamespaceURI();
    }
}
