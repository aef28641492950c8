/** Where a client is (TS 24.379 13, F.3). */
@NullMarked
package org.mcptt.protocol.location;

import org.jspecify.annotations.NullMarked;
