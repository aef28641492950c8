/** Simulated radios, and what they need around them to exercise a server over real sockets. */
@NullMarked
package org.mcptt.lab;

import org.jspecify.annotations.NullMarked;
