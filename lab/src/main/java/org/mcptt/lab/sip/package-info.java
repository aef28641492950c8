/** A small SIP user agent (RFC 3261) that shares no stack with the server. */
@NullMarked
package org.mcptt.lab.sip;

import org.jspecify.annotations.NullMarked;
