package org.mcptt.sip;

import java.util.List;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.location.LocationInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.host.Intake;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows the servlets each location body that comes in a request which is not theirs to answer (TS 24.379 13.2.4). */
final class LocationTap implements Intake.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(LocationTap.class);

    private final List<FunctionServlet> servlets;

    LocationTap(List<FunctionServlet> servlets) {
        this.servlets = List.copyOf(servlets);
    }

    @Override
    public void overhear(Arrival arrival, SipHeaders identity) {
        SipMessage message = arrival.message();
        RefusedException.guard(
                () -> {
                    Bodies bodies = message.bodies();
                    if (!LocationInfo.parts(bodies).isEmpty()) {
                        SipHeaders headers =
                                message.headers().first("P-Asserted-Identity").isPresent()
                                        ? message.headers()
                                        : message.headers().with(identity);
                        Request request = new Request(
                                message.method(), Identity.of(message.requestUri()), headers, bodies, arrival.source());
                        servlets.forEach(servlet -> servlet.onLocation(request));
                    }
                },
                why -> LOG.debug("No location is taken from a request: {}", why));
    }
}
