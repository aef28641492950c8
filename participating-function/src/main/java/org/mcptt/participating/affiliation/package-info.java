/** Affiliation, at the server of the user (TS 24.379 9.2.2.2). */
@NullMarked
package org.mcptt.participating.affiliation;

import org.jspecify.annotations.NullMarked;
