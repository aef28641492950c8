/** The resource-lists body, which names the users of a private call or request. */
@NullMarked
@XmlSchema(
        namespace = ResourceList.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {@XmlNs(prefix = "", namespaceURI = ResourceList.NAMESPACE)})
package org.mcptt.protocol.list;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
