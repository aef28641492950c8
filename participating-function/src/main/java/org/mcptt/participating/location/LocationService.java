package org.mcptt.participating.location;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.protocol.location.Position;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/** What the location procedures of all users share. Any thread may call. */
public final class LocationService {
    private final LocationOptions options;
    private final CallEnvironment environment;
    private final MeterRegistry metrics;
    private final LastLocations last;
    private final Counter reports;
    private final @Nullable BodyPart configuration;

    public LocationService(
            LocationOptions options, CallEnvironment environment, InstantSource clock, MeterRegistry metrics) {
        this.options = options;
        this.environment = environment;
        this.metrics = metrics;
        this.last = new LastLocations(clock, options.retention());
        this.configuration =
                options.configuration() == null ? null : options.configuration().toPart();
        this.reports = Counter.builder("mcptt.location.reports")
                .description("Location reports from logged-on clients")
                .register(metrics);
        Gauge.builder("mcptt.locations", last::size)
                .description("Last locations in memory")
                .register(metrics);
    }

    public LastLocations last() {
        return last;
    }

    /** Returns false for a report that is out of date. */
    boolean keep(Identity user, @Nullable ClientId client, LocationReport report) {
        reports.increment();
        return last.keep(user, client, report);
    }

    Set<Area.Subject> areasAround(Identity user, Position position) {
        return options.areas().around(position, group -> environment.directory().isMember(group, user));
    }

    /** 13.2.2. */
    CompletionStage<Optional<Refusal>> configure(Authorisation client) {
        return configuration == null
                ? Outcomes.success()
                : send("configuration", client, Bodies.of(addressedTo(client).toPart(), configuration));
    }

    /** 13.2.3. */
    CompletionStage<Optional<Refusal>> request(Authorisation client, LocationRequest request) {
        return send("request", client, Bodies.of(addressedTo(client).toPart(), request.toPart()));
    }

    /** 6.3.2.4.1 and 6.3.2.4.2. */
    CompletionStage<Optional<Refusal>> tell(Authorisation client, Area.Subject subject, boolean entered) {
        Identity group = subject.group();
        McpttInfo info = group == null
                ? addressedTo(client).with(Parameter.EMERGENCY_ALERT_AREA_IND, entered)
                : addressedTo(client)
                        .with(Parameter.ASSOCIATED_GROUP_ID, group)
                        .with(Parameter.GROUP_GEO_AREA_IND, entered);
        return send("area", client, Bodies.of(info.toPart()));
    }

    private static McpttInfo addressedTo(Authorisation client) {
        return McpttInfo.EMPTY.with(Parameter.REQUEST_URI, client.user());
    }

    private CompletionStage<Optional<Refusal>> send(String kind, Authorisation client, Bodies bodies) {
        return environment
                .message(List.of(client), environment.identities().participating(), bodies)
                .thenApply(refusal -> {
                    metrics.counter(
                                    "mcptt.location.messages",
                                    "kind",
                                    kind,
                                    "outcome",
                                    refusal.isEmpty() ? "delivered" : "failed")
                            .increment();
                    return refusal;
                });
    }
}
