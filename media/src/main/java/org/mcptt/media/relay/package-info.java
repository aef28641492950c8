/** The sockets of calls, and the way of voice and floor messages through them. */
@NullMarked
package org.mcptt.media.relay;

import org.jspecify.annotations.NullMarked;
