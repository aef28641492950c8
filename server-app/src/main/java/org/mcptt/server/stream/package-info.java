/** The server's decisions as a stream of server-sent events. */
@NullMarked
package org.mcptt.server.stream;

import org.jspecify.annotations.NullMarked;
