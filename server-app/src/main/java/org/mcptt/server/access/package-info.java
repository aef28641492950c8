/** Who may use the console and the API, and the record of what they change. */
@NullMarked
package org.mcptt.server.access;

import org.jspecify.annotations.NullMarked;
