/** A record of every message, to read as a ladder or to open as a capture. */
@NullMarked
package org.mcptt.lab.trace;

import org.jspecify.annotations.NullMarked;
