package org.mcptt.participating;

import org.jspecify.annotations.Nullable;
import org.mcptt.participating.location.LocationOptions;

/**
 * How clients reach the participating function.
 *
 * @param core the SIP URI of the S-CSCF for new requests; absent to route each to the core that bound the client
 * @param direct whether clients may log on with no IMS core
 */
public record ParticipatingOptions(@Nullable String core, boolean direct, LocationOptions location) {
    public ParticipatingOptions(@Nullable String core, boolean direct) {
        this(core, direct, LocationOptions.PASSIVE);
    }
}
