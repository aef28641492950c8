/** Calls between two users: private, first-to-answer and ambient listening (TS 24.379 11.1). */
@NullMarked
package org.mcptt.controlling.privatecall;

import org.jspecify.annotations.NullMarked;
