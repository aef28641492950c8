/** RTP packets (RFC 3550) and the two AMR-WB payload formats (RFC 4867). */
@NullMarked
package org.mcptt.protocol.rtp;

import org.jspecify.annotations.NullMarked;
