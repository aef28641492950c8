/** Reads the location settings and their files. */
@NullMarked
package org.mcptt.server.location;

import org.jspecify.annotations.NullMarked;
