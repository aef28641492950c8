/** Reading XML bodies generously and safely, and writing them strictly. */
@NullMarked
package org.mcptt.protocol.xml;

import org.jspecify.annotations.NullMarked;
