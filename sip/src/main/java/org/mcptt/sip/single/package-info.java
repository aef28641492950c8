/** Requests that make no dialog: REGISTER, PUBLISH and MESSAGE. */
@NullMarked
package org.mcptt.sip.single;

import org.jspecify.annotations.NullMarked;
