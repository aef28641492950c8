/** The floor control server (TS 24.380 6.3): state machines that know no socket and no thread. */
@NullMarked
package org.mcptt.media.floor;

import org.jspecify.annotations.NullMarked;
