package org.mcptt.server.trace;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.sip.usage.Request;

/**
 * Tells whose a request is. It believes only what the server does: bindings, trusted cores and peer servers. So nobody
 * can put a refusal on another user's page by naming them. Only the tracer's thread calls it.
 */
public final class Senders {
    static final int MAX_REMEMBERED = 20_000;

    private final Function<Request, Set<Identity>> bound;
    private final Predicate<Request> peers;
    private final Predicate<Identity> provisioned;
    private final ServiceIdentities identities;

    /** Who last logged on from each place, the oldest first: a radio that has lost its log-on is still that user's. */
    private final Map<String, Identity> lastAt = new LinkedHashMap<>();

    /**
     * Makes one that remembers nobody yet.
     *
     * @param bound the users whose logged-on clients a request can be from
     * @param peers whether a request is from the other function in another server
     */
    public Senders(
            Function<Request, Set<Identity>> bound,
            Predicate<Request> peers,
            Predicate<Identity> provisioned,
            ServiceIdentities identities) {
        this.bound = bound;
        this.peers = peers;
        this.provisioned = provisioned;
        this.identities = identities;
    }

    boolean isPeer(Request request) {
        return peers.test(request);
    }

    boolean asksForSession(Request request) {
        return identities.names(identities.preEstablished(), request.target());
    }

    Optional<Identity> of(Request request) {
        if (isPeer(request)) {
            boolean toUser = identities.names(identities.participating(), request.target());
            return Subjects.info(request).get(toUser ? Parameter.REQUEST_URI : Parameter.CALLING_USER_ID);
        }
        // The sender of a third-party REGISTER is the core.
        Set<Identity> users =
                request.method().equals("REGISTER") && request.source().trusted() ? Set.of() : bound.apply(request);
        if (!users.isEmpty()) {
            return users.size() == 1 ? users.stream().findFirst() : Optional.empty();
        }
        return places(request).stream()
                .map(lastAt::get)
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> publicIdentities(request).stream().filter(provisioned).findFirst());
    }

    void loggedOn(Request request, Identity user) {
        for (String place : places(request)) {
            lastAt.remove(place);
            lastAt.put(place, user);
            if (lastAt.size() > MAX_REMEMBERED) {
                lastAt.remove(lastAt.keySet().iterator().next());
            }
        }
    }

    /** A trusted address may be a core's, and then says nothing of who is behind it. */
    private static List<String> places(Request request) {
        return request.source().trusted()
                ? publicIdentities(request).stream().map(Identity::toString).toList()
                : List.of(request.source().address().toString());
    }

    private static List<Identity> publicIdentities(Request request) {
        return request.method().equals("REGISTER") && request.source().trusted()
                ? request.headers().value("To").flatMap(to -> Identity.tryParse(to.value())).stream()
                        .toList()
                : request.assertedIdentities();
    }
}
