/** Serves the web console. The console itself is among this package's resources. */
@NullMarked
package org.mcptt.server.console;

import org.jspecify.annotations.NullMarked;
