/** Access tokens for simulated users (TS 33.180 annex B). */
@NullMarked
package org.mcptt.lab.identity;

import org.jspecify.annotations.NullMarked;
