package org.mcptt.participating.location;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.participating.authorisation.UserClients;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.protocol.location.Position;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Location management for the clients of one user. Its methods run in the user's mailbox, unless they say otherwise. */
public final class UserLocations {
    private static final Logger LOG = LoggerFactory.getLogger(UserLocations.class);

    /** What one logged-on client has been sent. */
    private final class Tracked {
        final AreaNotices areas;

        /** Also after a restart, which may have changed the settings. */
        boolean owedConfiguration = true;

        /** The Request that awaits its SIP response. */
        @Nullable
        LocationRequest asking;

        Tracked(ClientId client) {
            areas = new AreaNotices(
                    mailbox,
                    (subject, entered) -> service.tell(clients.find(client).orElseThrow(), subject, entered));
        }
    }

    private final Identity user;
    private final Mailbox mailbox;
    private final UserClients clients;
    private final LocationService service;
    private final Map<ClientId, Tracked> tracked = new HashMap<>();

    public UserLocations(Identity user, Mailbox mailbox, UserClients clients, LocationService service) {
        this.user = user;
        this.mailbox = mailbox;
        this.clients = clients;
        this.service = service;
    }

    /** 13.2.2, once the log-on has been answered. The radio may have restarted, so each token counts. Any thread may call. */
    public void authorised(ClientId client) {
        mailbox.execute(() -> clients.find(client).ifPresent(binding -> {
            Tracked state = track(binding);
            state.owedConfiguration = true;
            state.areas.doubt();
            configureIfOwed(binding);
        }));
    }

    /** The client is within reach, so a Configuration that it missed goes again. Any thread may call. */
    public void heardFrom(ClientId client) {
        mailbox.execute(() -> clients.find(client).ifPresent(this::configureIfOwed));
    }

    public void loggedOff(ClientId client) {
        Tracked gone = tracked.remove(client);
        if (gone != null) {
            gone.areas.stop();
        }
    }

    /** 13.2.4. Refuses with warning 141 unless a client that can have sent the report is logged on. */
    public void take(Sender sender, LocationReport report) {
        List<Authorisation> candidates = sender.bindings().stream()
                .filter(binding -> sender.named().map(binding.client()::equals).orElse(true))
                .flatMap(binding -> clients.find(binding.client()).stream())
                .toList();
        RefusedException.require(!candidates.isEmpty(), WarningCode.USER_UNKNOWN);
        if (candidates.size() > 1) {
            service.keep(user, null, report);
            return;
        }
        Authorisation binding = candidates.get(0);
        Position position = report.position();
        if (service.keep(user, binding.client(), report) && position != null) {
            track(binding).areas.moved(service.areasAround(user, position));
        }
        configureIfOwed(binding);
    }

    /**
     * 13.2.3, for an operator. Nothing is sent before the request is in the audit trail. Any thread may call.
     *
     * @param client absent for all that are logged on
     * @return the Request of each client that is asked; none if no such client is logged on
     */
    public CompletionStage<Map<ClientId, LocationRequest>> request(
            Optional<ClientId> client, String operator, EmergencyStore audit) {
        return CompletableFuture.supplyAsync(() -> chosen(client).isEmpty(), mailbox)
                .thenCompose(nobody -> nobody
                        ? CompletableFuture.completedFuture(Map.of())
                        : record(operator, audit).thenApplyAsync(done -> ask(chosen(client)), mailbox));
    }

    private List<Authorisation> chosen(Optional<ClientId> client) {
        return clients.all().stream()
                .filter(binding -> client.map(binding.client()::equals).orElse(true))
                .toList();
    }

    /** The store keeps an entry that it cannot write yet, and an outage must not stop the search for somebody. */
    private CompletionStage<Void> record(String operator, EmergencyStore audit) {
        AuditEntry entry = new AuditEntry(
                UUID.randomUUID().toString(),
                mailbox.now(),
                AuditEntry.Action.LOCATION_REQUESTED,
                null,
                user,
                AuditEntry.Cause.OPERATOR,
                operator,
                null);
        entry.event().publish();
        return audit.commit(List.of(new EmergencyChange.Audit(entry))).exceptionally(failure -> {
            LOG.warn(
                    "{} asks for the location of {}, which is not yet in the audit trail: {}",
                    operator,
                    user,
                    failure.toString());
            return null;
        });
    }

    /** A client has one unanswered Request at most, which then serves whoever else asks. */
    private Map<ClientId, LocationRequest> ask(List<Authorisation> bindings) {
        Map<ClientId, LocationRequest> asked = new LinkedHashMap<>();
        for (Authorisation binding : bindings) {
            configureIfOwed(binding);
            Tracked state = track(binding);
            LocationRequest request = state.asking;
            if (request == null) {
                request = new LocationRequest(UUID.randomUUID().toString());
                state.asking = request;
                service.request(binding, request).thenRunAsync(() -> state.asking = null, mailbox);
            }
            asked.put(binding.client(), request);
        }
        return asked;
    }

    private void configureIfOwed(Authorisation binding) {
        Tracked state = track(binding);
        if (state.owedConfiguration) {
            state.owedConfiguration = false;
            service.configure(binding)
                    .thenAcceptAsync(
                            refusal -> state.owedConfiguration |=
                                    refusal.filter(UserLocations::mayPass).isPresent(),
                            mailbox);
        }
    }

    /** Any other failure comes from a client that does not do location. */
    private static boolean mayPass(Refusal refusal) {
        return refusal.status() == 408
                || refusal.status() == 480
                || (refusal.status() / 100 == 5 && refusal.status() != 501);
    }

    private Tracked track(Authorisation binding) {
        return tracked.computeIfAbsent(binding.client(), Tracked::new);
    }
}
