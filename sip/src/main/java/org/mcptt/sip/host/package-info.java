/** What a container owes the Restcomm SIP Servlets engine, and the engine's sessions and transactions in this project's types. */
@NullMarked
package org.mcptt.sip.host;

import org.jspecify.annotations.NullMarked;
