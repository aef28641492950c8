package org.mcptt.participating;

import java.util.List;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.protocol.Identity;

/** A client and the groups that it is affiliated to, as an operator sees it. */
public record LoggedOnClient(Authorisation authorisation, List<Identity> groups) {}
