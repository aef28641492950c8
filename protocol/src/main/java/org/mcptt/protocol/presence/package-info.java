/** Affiliation and functional alias status as PIDF (TS 24.379 9.3.1, 9A.3.1). */
@NullMarked
@XmlSchema(
        namespace = Pidf.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {
            @XmlNs(prefix = "", namespaceURI = Pidf.NAMESPACE),
            @XmlNs(prefix = "mcpttPI10", namespaceURI = PresenceXml.MCPTT)
        })
package org.mcptt.protocol.presence;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
