package org.mcptt.participating.groupcall;

import java.util.function.Predicate;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.sip.usage.SipClient;

/**
 * What the procedures of all users share.
 *
 * @param usableOffer whether an offer has a speech codec that the server relays
 */
public record CallEnvironment(
        ServiceIdentities identities,
        Directory directory,
        Bindings bindings,
        SessionIdentities sessions,
        SipClient sip,
        Predicate<SessionDescription> usableOffer) {}
