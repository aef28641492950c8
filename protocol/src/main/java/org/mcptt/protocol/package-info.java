/** The vocabulary that every wire format shares: identities, warnings and refusals. */
@NullMarked
package org.mcptt.protocol;

import org.jspecify.annotations.NullMarked;
