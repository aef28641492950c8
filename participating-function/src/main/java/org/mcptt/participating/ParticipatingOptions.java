package org.mcptt.participating;

import org.jspecify.annotations.Nullable;

/**
 * How clients reach the participating function.
 *
 * @param core the SIP URI of the S-CSCF for new requests; absent to route each to the core that bound the client
 * @param direct whether clients may log on with no IMS core
 */
public record ParticipatingOptions(@Nullable String core, boolean direct) {}
