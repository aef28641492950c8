/** Session descriptions (RFC 8866) and their MCPTT parameters (TS 24.380 12). */
@NullMarked
package org.mcptt.protocol.sdp;

import org.jspecify.annotations.NullMarked;
