package org.mcptt.participating.call;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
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
        Predicate<SessionDescription> usableOffer) {

    /** Sends a MESSAGE to one client at least. The stage completes with success as soon as one accepts it. */
    public CompletionStage<Optional<Refusal>> message(List<Authorisation> clients, Identity from, Bodies bodies) {
        SipHeaders headers = Mcptt.ACCEPT_CONTACT.with(Mcptt.asserting(from));
        return Outcomes.any(clients.stream()
                .map(bindings::route)
                .distinct()
                .map(route -> sip.message(route.nextHop(), from, route.publicIdentity(), headers, bodies))
                .toList());
    }
}
