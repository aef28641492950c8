package org.mcptt.participating;

import java.util.List;
import java.util.Optional;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.command.AffiliationCommand;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationInfo;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each location report to the user who sent it, whatever request it came in (13.2.4). */
final class LocationReports {
    private static final Logger LOG = LoggerFactory.getLogger(LocationReports.class);

    /** Each of these makes a MESSAGE one of another procedure's. */
    private static final List<Parameter<?>> PURPOSES = List.of(
            Parameter.EMERGENCY_IND,
            Parameter.ALERT_IND,
            Parameter.IMMINENT_PERIL_IND,
            Parameter.REQUEST_TYPE,
            Parameter.RESPONSE_TYPE);

    private final ServedUsers users;
    private final Bindings bindings;

    LocationReports(ServedUsers users, Bindings bindings) {
        this.users = users;
        this.bindings = bindings;
    }

    /** Whether it is a MESSAGE that is about location and nothing else. */
    static boolean isLocationMessage(Request request) {
        return request.method().equals("MESSAGE")
                && !LocationInfo.parts(request.bodies()).isEmpty()
                && request.bodies().all(AffiliationCommand.TYPE).isEmpty()
                && PURPOSES.stream()
                        .allMatch(purpose -> request.info().all(purpose).isEmpty());
    }

    /** A Request or a Configuration is removed (13.2.5), which leaves nothing to pass on and nothing to refuse. */
    void message(IncomingRequest incoming) {
        Request request = incoming.request();
        Sender sender = bindings.sender(request);
        Optional<LocationReport> report = LocationReport.in(request.bodies());
        if (report.isEmpty()) {
            LocationInfo.parts(request.bodies()).forEach(LocationInfo::check);
        }
        ServedUser user = users.require(sender.user());
        user.serve(incoming, () -> {
            report.ifPresent(found -> user.locations().take(sender, found));
            incoming.accept(SipHeaders.EMPTY, Bodies.NONE);
        });
    }

    /** For a request that has another purpose. What becomes of the one has no bearing on the other. */
    void alongside(Request request) {
        if (LocationInfo.parts(request.bodies()).isEmpty()) {
            return;
        }
        quietly(() -> {
            // The sender comes first, so that a stranger's bodies are neither read nor logged.
            Sender sender = bindings.sender(request);
            ServedUser user = users.require(sender.user());
            LocationReport.in(request.bodies())
                    .ifPresent(report -> user.mailbox()
                            .execute(() -> quietly(() -> user.locations().take(sender, report))));
        });
    }

    private static void quietly(Runnable steps) {
        RefusedException.guard(steps, why -> LOG.debug("A location report is not kept: {}", why));
    }
}
