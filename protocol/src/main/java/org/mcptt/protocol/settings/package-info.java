/** The service settings that a client publishes (RFC 4354, TS 24.379 7.4). */
@NullMarked
@XmlSchema(
        namespace = PocSettingsXml.POC,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {
            @XmlNs(prefix = "", namespaceURI = PocSettingsXml.POC),
            @XmlNs(prefix = "mcs10Set", namespaceURI = PocSettingsXml.MCS)
        })
package org.mcptt.protocol.settings;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
