/** The owner of functional aliases (TS 24.379 9A.2.2.3). */
@NullMarked
package org.mcptt.controlling.alias;

import org.jspecify.annotations.NullMarked;
