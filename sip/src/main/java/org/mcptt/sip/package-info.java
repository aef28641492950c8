/** The SIP interface of the server: hosts the Restcomm SIP Servlets engine. */
@NullMarked
package org.mcptt.sip;

import org.jspecify.annotations.NullMarked;
