/** Floor control messages (TS 24.380 8.1, 8.2). */
@NullMarked
package org.mcptt.protocol.floor;

import org.jspecify.annotations.NullMarked;
