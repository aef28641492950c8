/** Alarms, links and statistics of the whole cluster, which each node keeps a copy of. */
@NullMarked
package org.mcptt.server.overview;

import org.jspecify.annotations.NullMarked;
