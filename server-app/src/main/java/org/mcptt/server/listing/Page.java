package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a list.
 *
 * @param after the cursor for the next page; absent on the last
 */
public record Page(List<ObjectNode> items, @Nullable String after) {}
