/** Service authorisation and service settings (TS 24.379 7.3). */
@NullMarked
package org.mcptt.participating.authorisation;

import org.jspecify.annotations.NullMarked;
