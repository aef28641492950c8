package org.mcptt.lab.radio;

import java.util.List;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.location.LocationInfo;
import org.mcptt.protocol.refer.UriHeaders;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/** The REFER requests of one pre-established session, outside its dialog. */
public final class Referrals {
    private static final String LIST_ID = "list@lab.invalid";

    private final Requests requests;
    private final OutgoingCall setUp;

    Referrals(Requests requests, OutgoingCall setUp) {
        this.requests = requests;
        this.setUp = setUp;
    }

    /**
     * The REFER that asks for the same call as an INVITE (TS 24.379 10.1.1.2.2.1, 10.1.2.2.2.1, 11.1.1.2.2.1). An offer
     * in the INVITE goes into the URI too.
     */
    public Request of(Request invite) {
        McpttInfo info = McpttInfo.in(invite.bodies()).orElse(McpttInfo.EMPTY);
        boolean rejoins = !requests.isForCalls(invite.uri());
        List<String> targets = ResourceList.in(invite.bodies())
                .map(list -> list.uris().stream().map(Identity::toString).toList())
                .orElseGet(() -> List.of(
                        rejoins
                                ? invite.uri()
                                : info.require(Parameter.REQUEST_URI).toString()));
        UriHeaders content = new UriHeaders(
                invite.headers().only("Accept-Contact", "Answer-Mode", "Priv-Answer-Mode"),
                new Bodies(invite.bodies().all(SessionDescription.TYPE))
                        .with(info.without(Parameter.REQUEST_URI).toPart()));
        Request refer = listing(targets.stream().map(content::addTo).toList())
                .with(invite.headers().only("Resource-Priority", "Privacy"));
        return LocationInfo.parts(invite.bodies()).stream()
                .findFirst()
                .map(refer::with)
                .orElse(refer);
    }

    /** One whose resource list has these URIs, just as they are. */
    public Request listing(List<String> uris) {
        BodyPart list = ResourceList.partOf(
                uris.stream().map(uri -> new ResourceList.Written(uri, false)).toList());
        return to("<cid:" + LIST_ID + ">")
                .with("Require", "multiple-refer")
                .with(new BodyPart(
                        list.type(), list.headers().with("Content-ID", "<" + LIST_ID + ">"), list.content()));
    }

    /** 6.2.4.2: leaves a call, and keeps the session. */
    public Request leaving(String sessionIdentity) {
        return to("<" + sessionIdentity + ";method=BYE>");
    }

    /** The same request within the session's dialog. */
    public Request inDialog(Request refer) {
        return setUp.request("REFER")
                .with(refer.headers()
                        .only(
                                "Refer-To",
                                "Refer-Sub",
                                "Supported",
                                "Require",
                                "Resource-Priority",
                                "Privacy",
                                "Contact"))
                .with(refer.bodies());
    }

    private Request to(String referTo) {
        return requests.to("REFER", setUp.sessionIdentity())
                .with("Contact", requests.contact())
                .with("Refer-To", referTo)
                .with("Refer-Sub", "false")
                .with("Supported", "norefersub")
                .with(setUp.dialog().id().targetDialog());
    }
}
