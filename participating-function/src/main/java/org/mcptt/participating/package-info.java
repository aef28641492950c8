/** The participating MCPTT function: everything about a user. */
@NullMarked
package org.mcptt.participating;

import org.jspecify.annotations.NullMarked;
