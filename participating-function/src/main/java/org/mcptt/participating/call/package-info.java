/** What group calls and private calls share: the legs of a user's clients, each joined to one with the controlling function. */
@NullMarked
package org.mcptt.participating.call;

import org.jspecify.annotations.NullMarked;
