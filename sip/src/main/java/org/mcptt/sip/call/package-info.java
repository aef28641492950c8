/** INVITE sessions: each is a Leg over a real dialog. */
@NullMarked
package org.mcptt.sip.call;

import org.jspecify.annotations.NullMarked;
