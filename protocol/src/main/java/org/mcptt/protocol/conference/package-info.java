/** Who is in a call (RFC 4575, TS 24.379 10.1.3). */
@NullMarked
@XmlSchema(
        namespace = ConferenceInfoXml.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {@XmlNs(prefix = "", namespaceURI = ConferenceInfoXml.NAMESPACE)})
package org.mcptt.protocol.conference;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
