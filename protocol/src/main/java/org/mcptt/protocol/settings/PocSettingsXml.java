package org.mcptt.protocol.settings;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.xml.XmlCodec;

/** The JAXB form of poc-settings. */
@XmlRootElement(name = "poc-settings")
final class PocSettingsXml {
    static final String POC = "urn:oma:params:xml:ns:poc:poc-settings";
    static final String MCS = "urn:3gpp:mcsSettings:1.0";

    private static final String SELECTED = "selected-user-profile-index";
    private static final String INDEX = "user-profile-index";
    private static final XmlCodec<PocSettingsXml> CODEC = new XmlCodec<>(
            PocSettingsXml.class,
            new QName(POC, "poc-settings"),
            Map.of(SELECTED, new QName(MCS, SELECTED), INDEX, new QName(MCS, INDEX)));

    @XmlElement(name = "entity")
    List<EntityXml> entities = new ArrayList<>();

    @XmlType(propOrder = {"answerMode", "profileIndex"})
    static final class EntityXml {
        @XmlAttribute
        String id = "";

        @XmlElementWrapper(name = "am-settings")
        @XmlElement(name = "answer-mode")
        @Nullable
        List<String> answerMode;

        @XmlElementWrapper(name = SELECTED, namespace = MCS)
        @XmlElement(name = INDEX, namespace = MCS)
        @Nullable
        List<String> profileIndex;
    }

    static PocSettings read(byte[] document) {
        return new PocSettings(CODEC.read(document).entities.stream()
                .map(entity -> new PocSettings.Entity(
                        entity.id.strip(),
                        first(entity.answerMode).map(AnswerMode::parse).orElse(null),
                        first(entity.profileIndex).map(PocSettingsXml::index).orElse(null)))
                .toList());
    }

    private static Optional<String> first(@Nullable List<String> values) {
        return values == null
                ? Optional.empty()
                : values.stream()
                        .filter(Objects::nonNull)
                        .map(String::strip)
                        .filter(text -> !text.isEmpty())
                        .findFirst();
    }

    private static int index(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw new MalformedException(INDEX + " is not a number: " + Printable.of(text));
        }
        return Integer.parseInt(text);
    }

    static byte[] write(PocSettings settings) {
        PocSettingsXml xml = new PocSettingsXml();
        for (PocSettings.Entity entity : settings.entities()) {
            EntityXml entityXml = new EntityXml();
            entityXml.id = entity.id();
            entityXml.answerMode = entity.answerMode() == null
                    ? null
                    : List.of(entity.answerMode().setting());
            entityXml.profileIndex = entity.profileIndex() == null
                    ? null
                    : List.of(entity.profileIndex().toString());
            xml.entities.add(entityXml);
        }
        return CODEC.write(xml);
    }
}
