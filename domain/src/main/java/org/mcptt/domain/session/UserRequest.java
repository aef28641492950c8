package org.mcptt.domain.session;

import java.util.List;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.sip.Bodies;

/**
 * A MESSAGE from one user to another: one of the requests of TS 24.379 F.1.3, or its response.
 *
 * @param recipient the one user in its resource list
 */
public record UserRequest(McpttInfo info, Identity recipient) {
    /** A MESSAGE that raises an alert is an alert, whatever else it says. */
    public static boolean isIn(McpttInfo info) {
        return !info.is(Parameter.ALERT_IND)
                && (info.get(Parameter.REQUEST_TYPE).isPresent()
                        || info.get(Parameter.RESPONSE_TYPE).isPresent());
    }

    /** Refuses with warning 145 unless the resource list has exactly one user. */
    public static UserRequest of(McpttInfo info, Bodies bodies) {
        List<Identity> listed = ResourceList.in(bodies).map(ResourceList::uris).orElse(List.of());
        RefusedException.require(
                listed.size() == 1,
                WarningCode.NO_CALLED_PARTY.refusal().explained("the MESSAGE needs a resource list with one user"));
        return new UserRequest(info, listed.get(0));
    }
}
