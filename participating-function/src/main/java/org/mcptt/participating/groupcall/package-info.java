/** The user's side of group calls (TS 24.379 10.1.1.3, 10.1.2.3) and of their conference state (10.1.3.3). */
@NullMarked
package org.mcptt.participating.groupcall;

import org.jspecify.annotations.NullMarked;
