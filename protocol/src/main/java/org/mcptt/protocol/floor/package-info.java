/** Floor control and pre-established session call control messages (TS 24.380 8.1 to 8.3). */
@NullMarked
package org.mcptt.protocol.floor;

import org.jspecify.annotations.NullMarked;
