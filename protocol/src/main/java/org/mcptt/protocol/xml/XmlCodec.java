package org.mcptt.protocol.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Marshaller;
import java.io.ByteArrayOutputStream;
import java.io.StringReader;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/**
 * Binds one kind of XML body to its JAXB class. Reading takes any element order, unknown elements and a missing
 * namespace, and never touches a DTD or an entity.
 */
public final class XmlCodec<T> {
    static final byte[] DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>".getBytes(UTF_8);
    private static final ThreadLocal<XMLInputFactory> INPUT = ThreadLocal.withInitial(XmlCodec::safeFactory);

    private final Class<T> type;
    private final QName root;
    private final Map<String, QName> spellings;
    private final JAXBContext context;

    /**
     * Makes a codec.
     *
     * @param spellings by lower-case local name, the elements that are in another namespace than the root's, or that
     *     peers spell differently
     */
    public XmlCodec(Class<T> type, QName root, Map<String, QName> spellings) {
        this.type = type;
        this.root = root;
        this.spellings = spellings;
        try {
            this.context = JAXBContext.newInstance(type);
        } catch (JAXBException e) {
            throw new IllegalStateException("cannot bind " + type, e);
        }
    }

    private static XMLInputFactory safeFactory() {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        return factory;
    }

    public T read(byte[] document) {
        try {
            XMLStreamReader reader = open(document, root.getNamespaceURI(), spellings);
            if (!reader.getName().equals(root)) {
                throw malformed("its root element is " + reader.getName());
            }
            T value = context.createUnmarshaller().unmarshal(reader, type).getValue();
            while (reader.hasNext()) {
                reader.next();
            }
            return value;
        } catch (XMLStreamException e) {
            throw malformed(describe(e));
        } catch (JAXBException e) {
            throw malformed(describe(e.getCause() == null ? e : e.getCause()));
        }
    }

    /** A reader that stands at the root element. */
    static XMLStreamReader open(byte[] document, String namespace, Map<String, QName> spellings)
            throws XMLStreamException {
        String text = XmlText.decode(document);
        if (XmlText.hasDoctype(text)) {
            throw new XMLStreamException(ForgivingReader.NO_DOCTYPE);
        }
        XMLStreamReader reader =
                new ForgivingReader(INPUT.get().createXMLStreamReader(new StringReader(text)), namespace, spellings);
        while (!reader.isStartElement()) {
            reader.next();
        }
        return reader;
    }

    static String describe(Throwable cause) {
        String message = String.valueOf(cause.getMessage()).replaceFirst("(?s)^ParseError at .*?Message: ", "");
        return cause instanceof XMLStreamException e && e.getLocation() != null
                ? "line " + e.getLocation().getLineNumber() + ": " + message
                : message;
    }

    private MalformedException malformed(String why) {
        return new MalformedException("the " + root.getLocalPart() + " body cannot be read: " + Printable.of(why));
    }

    /** On one line, since some clients cut a body part at its first blank line. */
    public byte[] write(T value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(DECLARATION);
        try {
            Marshaller marshaller = context.createMarshaller();
            marshaller.setProperty(Marshaller.JAXB_FRAGMENT, true);
            marshaller.marshal(value, out);
        } catch (JAXBException e) {
            throw new IllegalStateException("cannot write " + type, e);
        }
        return out.toByteArray();
    }

    /** The value of an attribute or element that a document must have. */
    public static <V> V required(@Nullable V value, String what) {
        if (value == null) {
            throw new MalformedException(what + " is missing");
        }
        return value;
    }
}
