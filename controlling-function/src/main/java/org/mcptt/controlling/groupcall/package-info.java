/** Prearranged and chat group calls (TS 24.379 10.1.1.4, 10.1.2.4) and their conference state (10.1.3). */
@NullMarked
package org.mcptt.controlling.groupcall;

import org.jspecify.annotations.NullMarked;
