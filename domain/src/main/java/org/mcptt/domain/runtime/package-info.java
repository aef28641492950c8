/** Mailboxes, the clock and timers: what procedures run on. */
@NullMarked
package org.mcptt.domain.runtime;

import org.jspecify.annotations.NullMarked;
