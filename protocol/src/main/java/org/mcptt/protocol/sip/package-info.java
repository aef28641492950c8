/** SIP as text: headers, bodies and whole messages (RFC 3261 7). */
@NullMarked
package org.mcptt.protocol.sip;

import org.jspecify.annotations.NullMarked;
