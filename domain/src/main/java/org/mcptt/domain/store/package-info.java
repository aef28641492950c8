/** What outlives the process. A write never blocks; writes are committed in the order they were made, and the stage of each completes on its commit, or fails if that takes too long. A load blocks, and is for start-up. */
@NullMarked
package org.mcptt.domain.store;

import org.jspecify.annotations.NullMarked;
