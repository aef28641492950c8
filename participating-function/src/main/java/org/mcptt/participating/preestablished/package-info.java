/** Pre-established sessions (TS 24.379 clause 8), and the calls that they carry. */
@NullMarked
package org.mcptt.participating.preestablished;

import org.jspecify.annotations.NullMarked;
