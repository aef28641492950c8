/** The one link between a client and the two functions: legs, and typed one-shot requests. */
@NullMarked
package org.mcptt.domain.session;

import org.jspecify.annotations.NullMarked;
