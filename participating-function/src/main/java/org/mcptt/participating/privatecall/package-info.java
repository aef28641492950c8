/** The private calls of a user, and the requests that go with them (TS 24.379 11.1). */
@NullMarked
package org.mcptt.participating.privatecall;

import org.jspecify.annotations.NullMarked;
