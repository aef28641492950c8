/** SDP offer and answer for speech and floor control (RFC 3264, TS 24.380 14). */
@NullMarked
package org.mcptt.media.negotiation;

import org.jspecify.annotations.NullMarked;
