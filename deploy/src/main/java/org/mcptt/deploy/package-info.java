/** The command line of the distribution. */
@NullMarked
package org.mcptt.deploy;

import org.jspecify.annotations.NullMarked;
