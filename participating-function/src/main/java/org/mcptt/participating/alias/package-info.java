/** A user's functional aliases (TS 24.379 9A.2.2.2). */
@NullMarked
package org.mcptt.participating.alias;

import org.jspecify.annotations.NullMarked;
