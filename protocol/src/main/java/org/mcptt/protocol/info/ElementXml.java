package org.mcptt.protocol.info;

import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.annotation.XmlAnyAttribute;
import jakarta.xml.bind.annotation.XmlAnyElement;
import jakarta.xml.bind.annotation.XmlMixed;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Any element of an mcptt-info body that is being written. Its parent gives it its name. */
@XmlRootElement(name = "mcpttinfo")
final class ElementXml {
    @XmlAnyAttribute
    final Map<QName, String> attributes = new LinkedHashMap<>();

    @XmlMixed
    @XmlAnyElement
    final List<Object> content = new ArrayList<>();

    /** Adds a child, and gives it. */
    ElementXml child(QName name) {
        ElementXml child = new ElementXml();
        content.add(new JAXBElement<>(name, ElementXml.class, child));
        return child;
    }

    ElementXml attribute(String name, @Nullable String value) {
        if (value != null) {
            attributes.put(new QName(name), value);
        }
        return this;
    }

    void text(Object value) {
        content.add(value.toString());
    }
}
