/** The server's settings: every key with its default, and the places that values come from. */
@NullMarked
package org.mcptt.settings;

import org.jspecify.annotations.NullMarked;
