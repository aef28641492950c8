package org.mcptt.participating.authorisation;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.sip.usage.Request;
import org.mcptt.sip.usage.Source;

/** Finds the sender of a request among all logged-on clients, and the way to a client. Any thread may ask. */
public final class Bindings {
    /** The way to a client. Devices that share one are reached by one request, which the core forks. */
    public record Route(String nextHop, Identity publicIdentity) {}

    private final @Nullable Cores cores;
    private final boolean allowDirect;

    /** A client behind a core is listed by its public identity. A direct client is not: it chose that identity itself. */
    private final Map<String, List<Authorisation>> byKey = new ConcurrentHashMap<>();

    private final AtomicInteger clients = new AtomicInteger();
    private final Map<Identity, Integer> clientsOfUser = new ConcurrentHashMap<>();

    public Bindings(@Nullable String core, boolean allowDirect, MeterRegistry metrics) {
        this.cores = core == null ? null : new Cores(core);
        this.allowDirect = allowDirect;
        Gauge.builder("mcptt.clients", clients::get)
                .description("Logged-on clients")
                .register(metrics);
    }

    public boolean isLoggedOn(Identity user) {
        return clientsOfUser.containsKey(user);
    }

    public boolean allowsDirect() {
        return allowDirect;
    }

    public String nextHop(Authorisation binding) {
        return cores == null || binding.isDirect() ? binding.nextHop() : cores.startingAt(binding.nextHop());
    }

    public Route route(Authorisation binding) {
        return new Route(nextHop(binding), binding.publicIdentity());
    }

    /** The bindings that a request can be from. */
    public List<Authorisation> of(Request request) {
        List<Identity> asserted = request.assertedIdentities();
        List<Authorisation> behindCore =
                find(asserted.stream().map(Identity::toString).toList());
        if (!behindCore.isEmpty() || !allowDirect) {
            return behindCore;
        }
        // The address may be a core's as well, and then what it sends for a stranger is not the direct client's.
        return at(request.source()).stream()
                .filter(binding -> asserted.isEmpty()
                        || asserted.contains(binding.publicIdentity())
                        || asserted.contains(binding.user()))
                .toList();
    }

    public List<Authorisation> of(Identity publicIdentity) {
        return find(List.of(publicIdentity.toString()));
    }

    /** Clients behind one NAT may have the same port in Via, so a connection that a client logged on over counts first. */
    public List<Authorisation> at(Source source) {
        List<Authorisation> found = find(Origin.keys(source));
        return source.transport().equals("tcp")
                        && found.stream().anyMatch(binding -> Origin.of(binding).isFrom(source))
                ? found.stream()
                        .filter(binding -> !Origin.of(binding).isFromAnotherConnectionThan(source))
                        .toList()
                : found;
    }

    public List<Authorisation> at(Origin origin) {
        return find(keys(origin));
    }

    /** Refuses with warning 141 when nobody is bound. Where several users are, the request has to tell them apart. */
    public Sender sender(Request request) {
        List<Authorisation> candidates = of(request);
        RefusedException.require(!candidates.isEmpty(), WarningCode.USER_UNKNOWN);
        Optional<ClientId> named = request.info().get(Parameter.CLIENT_ID);
        candidates = narrow(candidates, binding -> named.equals(Optional.of(binding.client())));
        if (candidates.size() > 1) {
            Optional<Identity> from =
                    request.headers().value("From").flatMap(value -> Identity.tryParse(value.value()));
            candidates = narrow(candidates, binding -> from.equals(Optional.of(binding.publicIdentity())));
        }
        Identity user = candidates.get(0).user();
        if (!candidates.stream().allMatch(binding -> binding.user().equals(user))) {
            throw new MalformedException(
                    "several users are logged on from here, and mcptt-client-id does not say which this is");
        }
        return new Sender(user, candidates, named);
    }

    /** Adds a binding, in the place of any that the same client has under the same keys. */
    public void add(Authorisation binding) {
        for (String key : keys(Origin.of(binding))) {
            byKey.compute(
                    key,
                    (same, list) -> Stream.concat(others(list, binding), Stream.of(binding))
                            .toList());
        }
    }

    public void remove(Authorisation binding) {
        keys(Origin.of(binding)).forEach(key -> remove(key, binding));
    }

    /** Replaces a binding with no moment at which the client is unknown. */
    void replace(@Nullable Authorisation before, @Nullable Authorisation after) {
        List<String> kept = after == null ? List.of() : keys(Origin.of(after));
        if (after != null) {
            add(after);
        }
        if (before != null) {
            keys(Origin.of(before)).stream().filter(key -> !kept.contains(key)).forEach(key -> remove(key, before));
        }
        int more = (after == null ? 0 : 1) - (before == null ? 0 : 1);
        if (more != 0) {
            clients.addAndGet(more);
            clientsOfUser.merge(
                    Objects.requireNonNullElse(after, before).user(),
                    more,
                    (had, added) -> had + added == 0 ? null : had + added);
        }
    }

    private void remove(String key, Authorisation binding) {
        byKey.computeIfPresent(key, (same, list) -> {
            List<Authorisation> rest = others(list, binding).toList();
            return rest.isEmpty() ? null : rest;
        });
    }

    private List<Authorisation> find(List<String> keys) {
        return keys.stream()
                .flatMap(key -> byKey.getOrDefault(key, List.of()).stream())
                .distinct()
                .toList();
    }

    private static Stream<Authorisation> others(@Nullable List<Authorisation> list, Authorisation binding) {
        return Stream.ofNullable(list)
                .flatMap(List::stream)
                .filter(other ->
                        !other.user().equals(binding.user()) || !other.client().equals(binding.client()));
    }

    private static List<Authorisation> narrow(List<Authorisation> candidates, Predicate<Authorisation> test) {
        List<Authorisation> matching = candidates.stream().filter(test).toList();
        return matching.isEmpty() ? candidates : matching;
    }

    private static List<String> keys(Origin origin) {
        return origin.isDirect()
                ? origin.directSources()
                : List.of(origin.publicIdentity().toString());
    }
}
