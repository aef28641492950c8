/** What a REFER on a pre-established session asks for, and how it names the session. */
@NullMarked
package org.mcptt.protocol.refer;

import org.jspecify.annotations.NullMarked;
