package org.mcptt.protocol.presence;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.xml.XmlCodec;

/** The JAXB form of a PIDF document with the extensions for affiliation. */
@XmlRootElement(name = "presence")
@XmlType(propOrder = {"tuples", "publicationId"})
final class PresenceXml {
    static final String MCPTT = "urn:3gpp:ns:mcpttPresInfo:1.0";

    private static final XmlCodec<PresenceXml> CODEC = new XmlCodec<>(
            PresenceXml.class,
            new QName(Pidf.NAMESPACE, "presence"),
            Map.of("affiliation", new QName(MCPTT, "affiliation"), "p-id", new QName(MCPTT, "p-id")));

    @XmlAttribute
    @Nullable
    String entity;

    @XmlElement(name = "tuple")
    List<TupleXml> tuples = new ArrayList<>();

    @XmlElement(name = "p-id", namespace = MCPTT)
    @Nullable
    String publicationId;

    static final class TupleXml {
        @XmlAttribute
        @Nullable
        String id;

        @XmlElement
        StatusXml status = new StatusXml();
    }

    static final class StatusXml {
        @XmlElement(name = "affiliation", namespace = MCPTT)
        List<AffiliationXml> affiliations = new ArrayList<>();
    }

    static final class AffiliationXml {
        @XmlAttribute
        @Nullable
        String group;

        @XmlAttribute
        @Nullable
        String client;

        @XmlAttribute
        @Nullable
        String status;

        @XmlAttribute
        @Nullable
        String expires;
    }

    static boolean hasAffiliationElements(byte[] document) {
        PresenceXml xml = CODEC.read(document);
        return xml.publicationId != null || xml.tuples.stream().anyMatch(tuple -> !tuple.status.affiliations.isEmpty());
    }

    static Presence read(byte[] document) {
        PresenceXml xml = CODEC.read(document);
        List<Presence.Tuple> tuples = xml.tuples.stream()
                .map(tuple -> new Presence.Tuple(
                        Pidf.tupleId(tuple.id),
                        tuple.status.affiliations.stream()
                                .map(PresenceXml::entry)
                                .toList()))
                .toList();
        return new Presence(Pidf.entity(xml.entity), tuples, Pidf.publicationId(xml.publicationId));
    }

    private static Presence.Entry entry(AffiliationXml xml) {
        return new Presence.Entry(
                xml.group == null ? null : Identity.of(xml.group),
                xml.client == null ? null : new ClientId(xml.client),
                Pidf.status(Presence.Status.class, xml.status),
                Pidf.expires(xml.expires));
    }

    static byte[] write(Presence presence) {
        PresenceXml xml = new PresenceXml();
        xml.entity = presence.entity().toString();
        xml.publicationId = presence.publicationId();
        for (Presence.Tuple tuple : presence.tuples()) {
            TupleXml tupleXml = new TupleXml();
            tupleXml.id = tuple.id();
            tuple.affiliations().forEach(entry -> tupleXml.status.affiliations.add(affiliation(entry)));
            xml.tuples.add(tupleXml);
        }
        return CODEC.write(xml);
    }

    private static AffiliationXml affiliation(Presence.Entry entry) {
        AffiliationXml xml = new AffiliationXml();
        xml.group = Objects.toString(entry.group(), null);
        xml.client = Objects.toString(entry.client(), null);
        xml.status = Pidf.text(entry.status());
        xml.expires = Pidf.text(entry.expires());
        return xml;
    }
}
