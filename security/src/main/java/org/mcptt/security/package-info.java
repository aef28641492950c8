/** Access tokens (TS 33.180 annex B). */
@NullMarked
package org.mcptt.security;

import org.jspecify.annotations.NullMarked;
