package org.mcptt.domain.store;

import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** One client of one user, affiliated to one group. */
public record Affiliation(Identity group, Identity user, ClientId client) {}
