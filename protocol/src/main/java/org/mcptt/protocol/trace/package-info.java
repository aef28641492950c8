/** Messages as a person is shown them: with a label, and without their secrets. */
@NullMarked
package org.mcptt.protocol.trace;

import org.jspecify.annotations.NullMarked;
