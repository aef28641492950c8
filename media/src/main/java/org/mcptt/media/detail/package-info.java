/** What operators are shown of a call's floor and voice. Nothing here knows a socket. */
@NullMarked
package org.mcptt.media.detail;

import org.jspecify.annotations.NullMarked;
