package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.settings.PocSettings;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.usage.Source;

/** One client. It is behind the core unless it is given a source of its own. */
final class Radio {
    static final String FOR_EVER = "4294967295";
    static final String SCSCF = "sip:127.0.0.1:5080;transport=tcp";
    private static final AtomicInteger SERIAL = new AtomicInteger();

    final Identity user;
    Identity publicIdentity;
    ClientId client;
    Source source = Network.CORE;
    boolean asserted = true;
    private final Network network;

    Radio(Network network, String name) {
        int serial = SERIAL.incrementAndGet();
        this.network = network;
        this.user = Network.id(name);
        this.publicIdentity = Identity.of("sip:" + serial + "@ims.example.org");
        this.client = new ClientId("urn:uuid:" + new UUID(0, serial));
    }

    /** Replaces the user's profile. A limit of 0 is no limit. */
    void profile(
            Set<UserPermission> allow, Set<GroupType> barred, List<Identity> implicit, int n2, int n6, int clients) {
        network.directory.put(new User(user, "", "", allow, barred, implicit, limit(n2), limit(n6), limit(clients)));
    }

    void allow(UserPermission permission) {
        profile(Set.of(permission), Set.of(), List.of(), 0, 0, 0);
    }

    Exchange send(String method, Identity target, SipHeaders more, BodyPart... parts) {
        SipHeaders headers = SipHeaders.of("From", "<" + publicIdentity + ">;tag=1", "To", "<" + publicIdentity + ">");
        if (asserted) {
            headers = headers.with("P-Asserted-Identity", "<" + publicIdentity + ">");
        }
        return network.send(method, target, headers.with(more), source, parts);
    }

    McpttInfo credentials() {
        return McpttInfo.EMPTY.with(Parameter.ACCESS_TOKEN, "valid " + user).with(Parameter.CLIENT_ID, client);
    }

    BodyPart settings(AnswerMode mode) {
        return new PocSettings(List.of(new PocSettings.Entity(client.value(), mode, 1))).toPart();
    }

    Exchange publishSettings(SipHeaders more, BodyPart... parts) {
        return send("PUBLISH", Network.PARTICIPATING, more.with("Event", "poc-settings"), parts);
    }

    Exchange logOn(AnswerMode mode) {
        return publishSettings(SipHeaders.of("Expires", FOR_EVER), credentials().toPart(), settings(mode));
    }

    Exchange logOn() {
        return logOn(AnswerMode.AUTOMATIC);
    }

    Exchange logOff() {
        return publishSettings(SipHeaders.of("Expires", "0"), about(user).toPart());
    }

    /** The core's REGISTER, with the client's own inside. */
    Exchange register(long expires, String contactTags, BodyPart... parts) {
        SipMessage own = SipMessage.of(
                "REGISTER sip:ims.example.org SIP/2.0",
                SipHeaders.of("Contact", "<sip:ue@127.0.0.1>;+sip.instance=\"<" + client + ">\"" + contactTags),
                Bodies.of(parts));
        return registerWith(expires, new BodyPart(SipMessage.TYPE, own.toBytes()));
    }

    Exchange register(long expires) {
        return register(expires, Mcptt.CONTACT_TAGS, credentials().toPart());
    }

    Exchange registerWith(long expires, BodyPart... parts) {
        SipHeaders headers = SipHeaders.of(
                "From",
                "<sip:scscf>;tag=1",
                "To",
                "<" + publicIdentity + ">",
                "Contact",
                "<" + SCSCF + ">",
                "Expires",
                String.valueOf(expires));
        return network.send("REGISTER", Identity.of("sip:127.0.0.1:5060"), headers, source, parts);
    }

    McpttInfo about(Identity target) {
        return McpttInfo.EMPTY.with(Parameter.REQUEST_URI, target).with(Parameter.CLIENT_ID, client);
    }

    BodyPart pidf(String publicationId, Identity... groups) {
        List<Presence.Entry> entries =
                Stream.of(groups).map(Presence.Entry::ofGroup).toList();
        return new Presence(user, List.of(new Presence.Tuple(client.value(), entries)), publicationId).toPart();
    }

    Exchange publishPresence(String expires, BodyPart... parts) {
        return send("PUBLISH", Network.PARTICIPATING, SipHeaders.of("Event", "presence", "Expires", expires), parts);
    }

    Exchange affiliate(Identity... groups) {
        return publishPresence(FOR_EVER, about(user).toPart(), pidf("p-1", groups));
    }

    /** Logs on and affiliates. */
    Radio ready(Identity... groups) {
        assertThat(logOn().outcome()).isEqualTo("200");
        assertThat(affiliate(groups).outcome()).isEqualTo("200");
        return this;
    }

    Exchange subscribe(Identity target, String event, BodyPart... parts) {
        return send("SUBSCRIBE", target, SipHeaders.of("Event", event, "Expires", FOR_EVER), parts);
    }

    Exchange watchAffiliation(Identity of) {
        return subscribe(Network.PARTICIPATING, "presence", about(of).toPart());
    }

    /** The groups that the server lists for this client; absent if it is not logged on. */
    Optional<List<Identity>> groups() {
        return network.participating.clients(user).toCompletableFuture().join().stream()
                .filter(view -> view.authorisation().client().equals(client))
                .map(view -> view.groups())
                .findFirst();
    }

    boolean isLoggedOn() {
        return groups().isPresent();
    }

    Dialog invite(Identity target, McpttInfo info, String codec) {
        return send("INVITE", target, SipHeaders.EMPTY, FakeMedia.sdp(codec).toPart(), info.toPart()).dialog;
    }

    Dialog call(McpttInfo info) {
        return invite(Network.PARTICIPATING, info, "AMR-WB");
    }

    McpttInfo prearranged(Identity group) {
        return about(group).with(Parameter.SESSION_TYPE, SessionType.PREARRANGED);
    }

    Dialog call(Identity group) {
        return call(prearranged(group));
    }

    Dialog chat(Identity group) {
        return call(about(group).with(Parameter.SESSION_TYPE, SessionType.CHAT));
    }

    Dialog rejoin(Identity session) {
        return invite(session, McpttInfo.EMPTY.with(Parameter.CLIENT_ID, client), "AMR-WB");
    }

    List<Dialog> invitations() {
        return network.invitations.stream()
                .filter(dialog -> dialog.invitation.target().equals(publicIdentity))
                .toList();
    }

    /** The latest invitation. */
    Dialog invited() {
        assertThat(invitations()).as("invitations to " + user).isNotEmpty();
        return invitations().get(invitations().size() - 1);
    }

    private static OptionalInt limit(int value) {
        return value == 0 ? OptionalInt.empty() : OptionalInt.of(value);
    }
}
