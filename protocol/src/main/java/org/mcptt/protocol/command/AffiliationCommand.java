package org.mcptt.protocol.command;

import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.xml.namespace.QName;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.xml.XmlCodec;

/** The groups that a user is asked to affiliate to and to de-affiliate from. */
public record AffiliationCommand(List<Identity> affiliate, List<Identity> deaffiliate) {
    public static final String TYPE = "application/vnd.3gpp.mcptt-affiliation-command+xml";

    static final String NAMESPACE = "urn:3gpp:ns:affiliationCommand:1.0";

    private static final XmlCodec<Xml> CODEC =
            new XmlCodec<>(Xml.class, new QName(NAMESPACE, "command-list"), Map.of());

    @XmlRootElement(name = "command-list")
    @XmlType(propOrder = {"affiliate", "deaffiliate"})
    static final class Xml {
        @XmlElement
        List<GroupsXml> affiliate = new ArrayList<>();

        @XmlElement(name = "de-affiliate")
        List<GroupsXml> deaffiliate = new ArrayList<>();
    }

    static final class GroupsXml {
        @XmlElement(name = "group")
        List<String> groups = new ArrayList<>();
    }

    public static AffiliationCommand parse(byte[] document) {
        Xml xml = CODEC.read(document);
        return new AffiliationCommand(groups(xml.affiliate), groups(xml.deaffiliate));
    }

    public static Optional<AffiliationCommand> in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.content()));
    }

    public BodyPart toPart() {
        Xml xml = new Xml();
        xml.affiliate = elements(affiliate);
        xml.deaffiliate = elements(deaffiliate);
        return new BodyPart(TYPE, CODEC.write(xml));
    }

    private static List<Identity> groups(List<GroupsXml> elements) {
        return elements.stream()
                .flatMap(element -> element.groups.stream())
                .filter(Objects::nonNull)
                .map(Identity::of)
                .toList();
    }

    private static List<GroupsXml> elements(List<Identity> groups) {
        GroupsXml element = new GroupsXml();
        groups.forEach(group -> element.groups.add(group.toString()));
        return groups.isEmpty() ? List.of() : List.of(element);
    }
}
