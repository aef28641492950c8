/** The media of pre-established sessions, and their call control (TS 24.380 9.3). */
@NullMarked
package org.mcptt.media.preestablished;

import org.jspecify.annotations.NullMarked;
