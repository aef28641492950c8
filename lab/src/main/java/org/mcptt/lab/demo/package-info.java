/** A small crew that logs on and talks through a server of its own. */
@NullMarked
package org.mcptt.lab.demo;

import org.jspecify.annotations.NullMarked;
