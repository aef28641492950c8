/** Starts, watches and ends a packaged server. */
@NullMarked
package org.mcptt.lab.server;

import org.jspecify.annotations.NullMarked;
