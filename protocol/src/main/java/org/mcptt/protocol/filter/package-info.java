/** Notification filters (RFC 4661, TS 24.379 9.3.2). */
@NullMarked
@XmlSchema(
        namespace = TupleFilter.NAMESPACE,
        elementFormDefault = XmlNsForm.QUALIFIED,
        xmlns = {@XmlNs(prefix = "", namespaceURI = TupleFilter.NAMESPACE)})
package org.mcptt.protocol.filter;

import jakarta.xml.bind.annotation.XmlNs;
import jakarta.xml.bind.annotation.XmlNsForm;
import jakarta.xml.bind.annotation.XmlSchema;
import org.jspecify.annotations.NullMarked;
