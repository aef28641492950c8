/** What an ICE-lite agent reads and writes: STUN connectivity checks. */
@NullMarked
package org.mcptt.protocol.ice;

import org.jspecify.annotations.NullMarked;
