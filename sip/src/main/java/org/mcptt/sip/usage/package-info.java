/** Plain SIP usage as the functions see it, in typed values, with no trace of the engine. */
@NullMarked
package org.mcptt.sip.usage;

import org.jspecify.annotations.NullMarked;
