/** What the REST API lists, a page at a time. */
@NullMarked
package org.mcptt.server.listing;

import org.jspecify.annotations.NullMarked;
