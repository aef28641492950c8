/** Puts the server together from its modules, starts it and stops it. */
@NullMarked
package org.mcptt.server;

import org.jspecify.annotations.NullMarked;
