package org.mcptt.protocol.presence.alias;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.presence.Pidf;
import org.mcptt.protocol.xml.XmlCodec;

/** The JAXB form of {@link AliasPresence}. */
@XmlRootElement(name = "presence")
@XmlType(propOrder = {"tuples", "publicationId", "takeOver"})
public final class AliasXml {
    static final String NAMESPACE = "urn:3gpp:ns:mcpttPresInfoFA:1.0";

    private static final XmlCodec<AliasXml> CODEC = new XmlCodec<>(
            AliasXml.class,
            new QName(Pidf.NAMESPACE, "presence"),
            Map.of(
                    "functionalalias", new QName(NAMESPACE, "functionalAlias"),
                    "p-id-fa", new QName(NAMESPACE, "p-id-fa"),
                    "take-over", new QName(NAMESPACE, "take-over")));

    @XmlAttribute
    @Nullable
    String entity;

    @XmlElement(name = "tuple")
    final List<TupleXml> tuples = new ArrayList<>();

    @XmlElement(name = "p-id-fa", namespace = NAMESPACE)
    @Nullable
    String publicationId;

    /** Its place is in a status, but it is understood here too. */
    @XmlElement(name = "take-over", namespace = NAMESPACE)
    @Nullable
    String takeOver;

    static final class TupleXml {
        @XmlAttribute
        @Nullable
        String id;

        @XmlElement
        StatusXml status = new StatusXml();
    }

    @XmlType(propOrder = {"aliases", "takeOver"})
    static final class StatusXml {
        @XmlElement(name = "functionalAlias", namespace = NAMESPACE)
        final List<EntryXml> aliases = new ArrayList<>();

        @XmlElement(name = "take-over", namespace = NAMESPACE)
        @Nullable
        String takeOver;
    }

    static final class EntryXml {
        @XmlAttribute(name = "functionalAliasID")
        @Nullable
        String alias;

        @XmlAttribute
        @Nullable
        String user;

        @XmlAttribute
        @Nullable
        String status;

        @XmlAttribute
        @Nullable
        String expires;
    }

    private AliasXml() {}

    /** Empty for a document with no element of aliases, unless such a one is known to be an empty list. */
    public static Optional<AliasPresence> read(byte[] document, boolean evenIfEmpty) {
        AliasXml xml = CODEC.read(document);
        List<Boolean> takeOver = Stream.concat(
                        Stream.ofNullable(xml.takeOver),
                        xml.tuples.stream().flatMap(tuple -> Stream.ofNullable(tuple.status.takeOver)))
                .map(AliasXml::flag)
                .toList();
        boolean empty = takeOver.isEmpty()
                && xml.publicationId == null
                && xml.tuples.stream().allMatch(tuple -> tuple.status.aliases.isEmpty());
        if (empty && !evenIfEmpty) {
            return Optional.empty();
        }
        List<AliasPresence.Tuple> tuples = xml.tuples.stream()
                .map(tuple -> new AliasPresence.Tuple(
                        Pidf.tupleId(tuple.id),
                        tuple.status.aliases.stream().map(AliasXml::entry).toList()))
                .toList();
        return Optional.of(new AliasPresence(
                Pidf.entity(xml.entity), tuples, Pidf.publicationId(xml.publicationId), takeOver.contains(true)));
    }

    /** JAXB does not show declarations, so this looks at the text. Without its zeros, UTF-16 reads as ASCII. */
    public static boolean isDeclaredIn(byte[] document) {
        String text = new String(document, ISO_8859_1).replace("\0", "").replace('\'', '"');
        return text.contains('"' + NAMESPACE + '"');
    }

    private static boolean flag(String text) {
        if (!text.strip().matches("(?i)true|1|false|0|")) {
            throw new MalformedException("take-over: neither true nor false: " + Printable.of(text));
        }
        return text.strip().matches("(?i)true|1");
    }

    private static AliasPresence.Entry entry(EntryXml xml) {
        return new AliasPresence.Entry(
                xml.alias == null ? null : Identity.of(xml.alias),
                xml.user == null ? null : Identity.of(xml.user),
                Pidf.status(AliasPresence.Status.class, xml.status),
                Pidf.expires(xml.expires));
    }

    public static byte[] write(AliasPresence presence) {
        AliasXml xml = new AliasXml();
        String takeOver = presence.takeOver() ? "true" : null;
        xml.entity = presence.entity().toString();
        xml.publicationId = presence.publicationId();
        xml.takeOver = presence.tuples().isEmpty() ? takeOver : null;
        for (AliasPresence.Tuple tuple : presence.tuples()) {
            TupleXml tupleXml = new TupleXml();
            tupleXml.id = tuple.id();
            tuple.aliases().forEach(entry -> tupleXml.status.aliases.add(element(entry)));
            tupleXml.status.takeOver = takeOver;
            xml.tuples.add(tupleXml);
        }
        return CODEC.write(xml);
    }

    private static EntryXml element(AliasPresence.Entry entry) {
        EntryXml xml = new EntryXml();
        xml.alias = Objects.toString(entry.alias(), null);
        xml.user = Objects.toString(entry.user(), null);
        xml.status = Pidf.text(entry.status());
        xml.expires = Pidf.text(entry.expires());
        return xml;
    }
}
