package org.mcptt.protocol.info;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.xml.XmlCodec;

/** The MKFC-GKTPs of an mcptt-info body, whose children have a namespace of their own. */
@XmlRootElement(name = "mcpttinfo")
final class GroupKeysXml {
    private static final String NAMESPACE = "urn:3gpp:ns:mcpttGKTP:1.0";
    private static final String PAYLOAD = "GKTP";
    private static final String ACTIVATION_TIME = "activationtime";
    private static final String REGROUPED = "on-network-regrouped-GKTPs";
    private static final String TEMPORARY_GROUP = "temporary-MCPTT-group-ID";

    private static final XmlCodec<GroupKeysXml> CODEC = new XmlCodec<>(
            GroupKeysXml.class,
            McpttInfoXml.ROOT,
            Map.of(
                    "mcptt-params", McpttInfoXml.name("mcptt-Params"),
                    "mkfc-gktps", McpttInfoXml.name("MKFC-GKTPs"),
                    "gktp", name(PAYLOAD),
                    "on-network-regrouped-gktps", name(REGROUPED)));

    @XmlElementWrapper(name = "mcptt-Params")
    @XmlElement(name = "MKFC-GKTPs")
    final List<KeysXml> keys = new ArrayList<>();

    static final class KeysXml {
        @XmlElement(name = PAYLOAD, namespace = NAMESPACE)
        final List<PayloadXml> payloads = new ArrayList<>();

        @XmlElement(name = REGROUPED, namespace = NAMESPACE)
        final List<RegroupedXml> regrouped = new ArrayList<>();

        GroupKeys toKeys() {
            return new GroupKeys(Stream.concat(
                            payloads.stream().map(payload -> payload.toPayload(null)),
                            regrouped.stream().flatMap(RegroupedXml::toPayloads))
                    .toList());
        }
    }

    static final class PayloadXml {
        @XmlAttribute
        @Nullable
        String id;

        @XmlAttribute(name = ACTIVATION_TIME)
        @Nullable
        String activationTime;

        @XmlValue
        String hex = "";

        GroupKeys.Payload toPayload(@Nullable Identity temporaryGroup) {
            return new GroupKeys.Payload(
                    XmlCodec.required(id, "the id of a GKTP"),
                    hex.strip(),
                    activationTime == null ? null : activationTime.strip(),
                    temporaryGroup);
        }
    }

    static final class RegroupedXml {
        @XmlAttribute(name = TEMPORARY_GROUP)
        @Nullable
        String group;

        @XmlElement(name = PAYLOAD, namespace = NAMESPACE)
        final List<PayloadXml> payloads = new ArrayList<>();

        Stream<GroupKeys.Payload> toPayloads() {
            Identity id = Identity.of(XmlCodec.required(group, TEMPORARY_GROUP));
            return payloads.stream().map(payload -> payload.toPayload(id));
        }
    }

    private static QName name(String element) {
        return new QName(NAMESPACE, element, "mgktp");
    }

    static List<GroupKeys> read(byte[] document) {
        return CODEC.read(document).keys.stream().map(KeysXml::toKeys).toList();
    }

    static void write(ElementXml element, GroupKeys keys) {
        Map<Identity, ElementXml> regrouped = new HashMap<>();
        for (GroupKeys.Payload payload : keys.payloads()) {
            ElementXml parent = payload.temporaryGroup() == null
                    ? element
                    : regrouped.computeIfAbsent(
                            payload.temporaryGroup(),
                            group -> element.child(name(REGROUPED)).attribute(TEMPORARY_GROUP, group.toString()));
            parent.child(name(PAYLOAD))
                    .attribute("id", payload.id())
                    .attribute(ACTIVATION_TIME, payload.activationTime())
                    .text(payload.hex());
        }
    }
}
