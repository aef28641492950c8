/** Sockets and timers on one thread, and the means for a script to wait for what they bring. */
@NullMarked
package org.mcptt.lab.net;

import org.jspecify.annotations.NullMarked;
