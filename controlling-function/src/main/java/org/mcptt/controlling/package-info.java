/** The controlling MCPTT function: everything about a group or a call. */
@NullMarked
package org.mcptt.controlling;

import org.jspecify.annotations.NullMarked;
