/** The HTTP routes: health, metrics and the REST API. */
@NullMarked
package org.mcptt.server.http;

import org.jspecify.annotations.NullMarked;
