package org.mcptt.protocol.presence;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.xml.XmlCodec;

/** The JAXB form of a PIDF document with the MCPTT extensions. */
@XmlRootElement(name = "presence")
@XmlType(propOrder = {"tuples", "publicationId", "aliasPublicationId"})
final class PresenceXml {
    static final String PIDF = "urn:ietf:params:xml:ns:pidf";
    static final String MCPTT = "urn:3gpp:ns:mcpttPresInfo:1.0";
    static final String ALIAS = "urn:3gpp:ns:mcpttPresInfoFA:1.0";

    private static final XmlCodec<PresenceXml> CODEC = new XmlCodec<>(
            PresenceXml.class,
            new QName(PIDF, "presence"),
            Map.of("affiliation", new QName(MCPTT, "affiliation"), "p-id", new QName(MCPTT, "p-id")));

    @XmlAttribute
    @Nullable
    String entity;

    @XmlElement(name = "tuple")
    List<TupleXml> tuples = new ArrayList<>();

    @XmlElement(name = "p-id", namespace = MCPTT)
    @Nullable
    String publicationId;

    @XmlElement(name = "p-id-fa", namespace = ALIAS)
    @Nullable
    String aliasPublicationId;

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

        @XmlElement(name = "functionalAlias", namespace = ALIAS)
        List<String> aliases = new ArrayList<>();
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

    static Presence read(byte[] document) {
        PresenceXml xml = CODEC.read(document);
        // Taken for affiliation status, a functional alias document would drop every group of its sender.
        RefusedException.require(
                xml.aliasPublicationId == null && xml.tuples.stream().allMatch(tuple -> tuple.status.aliases.isEmpty()),
                Refusal.notAllowed("functional aliases not being supported"));
        List<Presence.Tuple> tuples = xml.tuples.stream()
                .map(tuple -> new Presence.Tuple(
                        XmlCodec.required(tuple.id, "the id of a PIDF tuple").strip(),
                        tuple.status.affiliations.stream()
                                .map(PresenceXml::entry)
                                .toList()))
                .toList();
        // RFC 3863 lets the entity be a pres: URI.
        String entity = XmlCodec.required(xml.entity, "the PIDF entity").strip().replaceFirst("(?i)^pres:", "sip:");
        return new Presence(
                Identity.of(entity),
                tuples,
                xml.publicationId == null ? null : Printable.of(xml.publicationId.strip()));
    }

    private static Presence.Entry entry(AffiliationXml xml) {
        return new Presence.Entry(
                xml.group == null ? null : Identity.of(xml.group),
                xml.client == null ? null : new ClientId(xml.client),
                Arrays.stream(Presence.Status.values())
                        .filter(status -> status.name().equalsIgnoreCase(xml.status))
                        .findFirst()
                        .orElse(null),
                xml.expires == null ? null : instant(xml.expires));
    }

    /** The attribute only informs, so one without a time zone, or unreadable, counts as absent. */
    private static @Nullable Instant instant(String text) {
        try {
            return OffsetDateTime.parse(text.strip()).toInstant();
        } catch (DateTimeParseException e) {
            return null;
        }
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
        xml.status = entry.status() == null ? null : entry.status().name().toLowerCase(Locale.ROOT);
        xml.expires = entry.expires() == null
                ? null
                : entry.expires().truncatedTo(ChronoUnit.SECONDS).toString();
        return xml;
    }
}
