/** The requests that one user makes of another by MESSAGE, and their responses (TS 24.379 F.1.3). */
@NullMarked
package org.mcptt.controlling.request;

import org.jspecify.annotations.NullMarked;
