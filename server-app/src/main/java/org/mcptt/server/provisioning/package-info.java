/** Imports of provisioning files into a running server. */
@NullMarked
package org.mcptt.server.provisioning;

import org.jspecify.annotations.NullMarked;
