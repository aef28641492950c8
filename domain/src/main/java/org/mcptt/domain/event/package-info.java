/** What the server tells its operators: its decisions, and the messages that it exchanges. */
@NullMarked
package org.mcptt.domain.event;

import org.jspecify.annotations.NullMarked;
