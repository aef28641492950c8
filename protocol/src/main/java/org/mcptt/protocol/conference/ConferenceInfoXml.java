package org.mcptt.protocol.conference;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.xml.XmlCodec;

/** The JAXB form of conference-info. */
@XmlRootElement(name = "conference-info")
final class ConferenceInfoXml {
    static final String NAMESPACE = "urn:ietf:params:xml:ns:conference-info";

    private static final XmlCodec<ConferenceInfoXml> CODEC =
            new XmlCodec<>(ConferenceInfoXml.class, new QName(NAMESPACE, "conference-info"), Map.of());

    @XmlAttribute
    @Nullable
    String entity;

    @XmlAttribute
    String state = "full";

    @XmlAttribute
    String version = "0";

    @XmlElementWrapper(name = "users")
    @XmlElement(name = "user")
    List<UserXml> users = new ArrayList<>();

    static final class UserXml {
        @XmlAttribute
        @Nullable
        String entity;

        @XmlElement(name = "endpoint")
        List<EndpointXml> endpoints = new ArrayList<>();
    }

    static final class EndpointXml {
        @XmlAttribute
        String entity = "";

        @XmlElement
        String status = "connected";
    }

    static ConferenceInfo read(byte[] document) {
        ConferenceInfoXml xml = CODEC.read(document);
        String version = xml.version.strip();
        if (!version.matches("\\d{1,10}")) {
            throw new MalformedException("the conference version is not a number: " + Printable.of(version));
        }
        List<ConferenceInfo.Endpoint> endpoints = new ArrayList<>();
        for (UserXml user : xml.users) {
            Identity id = Identity.of(XmlCodec.required(user.entity, "the entity of a conference user"));
            user.endpoints.stream()
                    .filter(endpoint -> endpoint.status.strip().equals("connected"))
                    .forEach(endpoint -> endpoints.add(new ConferenceInfo.Endpoint(id, endpoint.entity)));
        }
        return new ConferenceInfo(
                Identity.of(XmlCodec.required(xml.entity, "the conference entity")),
                Long.parseLong(version),
                endpoints);
    }

    static byte[] write(ConferenceInfo info) {
        Map<Identity, UserXml> users = new LinkedHashMap<>();
        for (ConferenceInfo.Endpoint endpoint : info.endpoints()) {
            UserXml user = users.computeIfAbsent(endpoint.user(), id -> new UserXml());
            user.entity = endpoint.user().toString();
            EndpointXml endpointXml = new EndpointXml();
            endpointXml.entity = endpoint.entity();
            user.endpoints.add(endpointXml);
        }
        ConferenceInfoXml xml = new ConferenceInfoXml();
        xml.entity = info.group().toString();
        xml.version = String.valueOf(info.version());
        xml.users.addAll(users.values());
        return CODEC.write(xml);
    }
}
