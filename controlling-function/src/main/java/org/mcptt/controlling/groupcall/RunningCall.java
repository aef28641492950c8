package org.mcptt.controlling.groupcall;

import java.util.Optional;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.Identity;

/** A running call, as an operator sees it. */
public record RunningCall(CallRecord call, Optional<Identity> talker) {}
