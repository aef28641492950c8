/** A simulated client's floor control (TS 24.380 6.2) and voice. */
@NullMarked
package org.mcptt.lab.media;

import org.jspecify.annotations.NullMarked;
