package org.mcptt.lab.radio;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Request;
import org.mcptt.lab.sip.ServerTransaction;
import org.mcptt.lab.sip.UserAgent;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationConfiguration;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.protocol.location.Position;
import org.mcptt.protocol.sip.SipMessage;

/**
 * A radio's side of location management (TS 24.379 13.3). It answers a Request by itself. It keeps the triggers of its
 * Configuration, and leaves it to the script to fire them.
 */
public final class Locator {
    private final UserAgent agent;
    private final Requests requests;
    private final ClientId client;
    private final Inbox<SipMessage> configurations;
    private final Inbox<SipMessage> asked;
    private final Inbox<SipMessage> notifications;
    private volatile @Nullable LocationConfiguration configuration;
    private volatile @Nullable Position position;

    Locator(UserAgent agent, Requests requests, ClientId client) {
        this.agent = agent;
        this.requests = requests;
        this.client = client;
        this.configurations = new Inbox<>(agent.name(), Messages::summary);
        this.asked = new Inbox<>(agent.name(), Messages::summary);
        this.notifications = new Inbox<>(agent.name(), Messages::summary);
    }

    /** Changes its position, and tells nobody. */
    public Locator moveTo(double latitude, double longitude) {
        position = Position.ofDegrees(latitude, longitude);
        return this;
    }

    /** Sends a report as if these triggers had fired, and waits for the 200. */
    public void report(String... triggers) {
        Messages.requireSuccess(
                agent.name(),
                agent.send(message(current(null, List.of(triggers)))).awaitFinal());
    }

    /** Adds a report to any request. */
    public Request attachTo(Request request) {
        return request.with(current(null, List.of()).toPart());
    }

    /** The MESSAGE that carries a report (13.3.4.2). */
    public Request message(LocationReport report) {
        return requests.message()
                .with(McpttInfo.EMPTY.with(Parameter.CLIENT_ID, client).toPart())
                .with(report.toPart());
    }

    /** The one in force, with every Update applied. */
    public Optional<LocationConfiguration> configuration() {
        return Optional.ofNullable(configuration);
    }

    /** The MESSAGE requests with a Configuration. */
    public Inbox<SipMessage> configurations() {
        return configurations;
    }

    /** The MESSAGE requests with a Request. */
    public Inbox<SipMessage> requests() {
        return asked;
    }

    /** The MESSAGE requests that say that it has entered or left an area. */
    public Inbox<SipMessage> areaNotifications() {
        return notifications;
    }

    /** Returns false for a request that is not its business. */
    boolean receive(ServerTransaction transaction) {
        SipMessage message = transaction.request();
        if (!message.method().equals("MESSAGE")) {
            return false;
        }
        Optional<LocationConfiguration> given = LocationConfiguration.in(message.bodies());
        Optional<LocationRequest> request = LocationRequest.in(message.bodies());
        McpttInfo info = McpttInfo.in(message.bodies()).orElse(McpttInfo.EMPTY);
        boolean area = info.get(Parameter.EMERGENCY_ALERT_AREA_IND).isPresent()
                || info.get(Parameter.GROUP_GEO_AREA_IND).isPresent();
        if (given.isEmpty() && request.isEmpty() && !area) {
            return false;
        }
        transaction.respond(200, "OK");
        if (given.isPresent()) {
            configuration = applied(given.get(), configuration);
            configurations.add(message);
        } else if (request.isPresent()) {
            agent.send(message(current(request.get().id(), List.of())));
            asked.add(message);
        } else {
            notifications.add(message);
        }
        return true;
    }

    private LocationReport current(@Nullable String id, List<String> triggers) {
        return new LocationReport(id, false, triggers, null, List.of(), position, Instant.now());
    }

    private static LocationConfiguration applied(LocationConfiguration given, @Nullable LocationConfiguration before) {
        return before == null || given.scope() == LocationConfiguration.Scope.FULL ? given : before.updatedBy(given);
    }
}
