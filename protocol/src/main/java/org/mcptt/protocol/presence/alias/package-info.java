/**
 * The XML of functional alias status. It has a package of its own because JAXB declares all the namespaces of a package
 * in each document, and only the declaration tells an empty list of aliases from an empty list of groups.
 */
@NullMarked
@XmlSchema(
        namespace = Pidf.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {
            @XmlNs(prefix = "", namespaceURI = Pidf.NAMESPACE),
            @XmlNs(prefix = "mcpttPIFA10", namespaceURI = AliasXml.NAMESPACE)
        })
package org.mcptt.protocol.presence.alias;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
import org.mcptt.protocol.presence.Pidf;
