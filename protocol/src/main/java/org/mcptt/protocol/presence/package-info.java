/** Affiliation status as PIDF (TS 24.379 9.3.1). */
@NullMarked
@XmlSchema(
        namespace = PresenceXml.PIDF,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {
            @XmlNs(prefix = "", namespaceURI = PresenceXml.PIDF),
            @XmlNs(prefix = "mcpttPI10", namespaceURI = PresenceXml.MCPTT),
            @XmlNs(prefix = "mcpttPIFA10", namespaceURI = PresenceXml.ALIAS)
        })
package org.mcptt.protocol.presence;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
