/** Affiliation, at the owner of the group (TS 24.379 9.2.2.3). */
@NullMarked
package org.mcptt.controlling.affiliation;

import org.jspecify.annotations.NullMarked;
