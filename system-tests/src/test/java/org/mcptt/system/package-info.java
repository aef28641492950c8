/** Tests of the packaged server, over real sockets on loopback. */
@NullMarked
package org.mcptt.system;

import org.jspecify.annotations.NullMarked;
