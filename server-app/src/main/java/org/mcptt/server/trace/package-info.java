/** The messages of recent calls, and why recent requests were refused. */
@NullMarked
package org.mcptt.server.trace;

import org.jspecify.annotations.NullMarked;
