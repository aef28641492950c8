/** The mcptt-info body (TS 24.379 F.1). */
@NullMarked
@XmlSchema(
        namespace = McpttInfoXml.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {@XmlNs(prefix = "", namespaceURI = McpttInfoXml.NAMESPACE)})
package org.mcptt.protocol.info;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
