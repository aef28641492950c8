/** The media plane as call control sees it: floor control and the voice relay of each call. */
@NullMarked
package org.mcptt.media;

import org.jspecify.annotations.NullMarked;
