/** What the tests of several modules share. */
@NullMarked
package org.mcptt.testing;

import org.jspecify.annotations.NullMarked;
