package org.mcptt.domain.session;

import java.util.List;
import org.mcptt.protocol.Identity;

/** Who holds which functional alias at this moment. Any thread may ask, and it does not block. */
public interface ActiveAliases {
    /** The users, the earliest to activate it first. There are none for an alias that does not exist. */
    List<Identity> holders(Identity alias);
}
