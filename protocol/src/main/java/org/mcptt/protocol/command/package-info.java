/** The affiliation commands of negotiated mode (TS 24.379 F.4). */
@NullMarked
@XmlSchema(
        namespace = AffiliationCommand.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {@XmlNs(prefix = "", namespaceURI = AffiliationCommand.NAMESPACE)})
package org.mcptt.protocol.command;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
