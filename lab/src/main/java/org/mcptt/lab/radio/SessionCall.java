package org.mcptt.lab.radio;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.sip.ClientTransaction;
import org.mcptt.lab.sip.Dialog;
import org.mcptt.lab.sip.Request;
import org.mcptt.lab.sip.ServerTransaction;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/**
 * A call on a pre-established session. It is up from its Connect, and shares the session's dialog and ports. Beside a
 * call's usual endings it has "Disconnect" and "session ended".
 */
public final class SessionCall extends Call {
    private final PreEstablishedSession session;
    private final McpttInfo info;
    private final Optional<Identity> group;
    private final Outcome outcome;

    /** The first Connect, and the Disconnect. */
    private final Inbox<McpcMessage> control;

    private volatile @Nullable ServerTransaction reinvite;

    SessionCall(PreEstablishedSession session, McpttInfo info, Optional<Identity> group) {
        super(session.dialog().radio, session.id().callId(), session.media());
        this.session = session;
        this.info = info;
        this.group = group;
        outcome = new Outcome(agent.name() + "'s REFER");
        control = new Inbox<>(agent.name(), McpcMessage::toString);
    }

    @Override
    public Identity group() {
        return group.orElseThrow(() -> new LabException(agent.name() + "'s call has no group"));
    }

    /** That of the REFER or the re-INVITE; from a Connect, only the session type. */
    @Override
    public McpttInfo info() {
        return info;
    }

    @Override
    Optional<Identity> namedGroup() {
        return group;
    }

    @Override
    Duration backOff() {
        return session.dialog().backOff();
    }

    @Override
    void abandon() {
        leave();
    }

    @Override
    public String sessionIdentity() {
        return connect().get(McpcField.SESSION_IDENTITY).orElseThrow().uri();
    }

    /** Waits for the final response to its REFER. */
    public SipMessage response() {
        return outcome.response();
    }

    /** Waits for its Connect. */
    public McpcMessage connect() {
        return await(McpcMessage.Type.CONNECT);
    }

    /** Waits for its Disconnect. */
    public McpcMessage disconnect() {
        return await(McpcMessage.Type.DISCONNECT);
    }

    /** Waits for the 2xx to its REFER, and for Connect. */
    public SessionCall requireConnected() {
        outcome.requireAccepted();
        connect();
        return this;
    }

    /** The re-INVITE that has made it ring. */
    public SipMessage invitation() {
        return ringing().request();
    }

    /** Sends another provisional response. */
    public void progress(int status, SipHeaders headers) {
        radio.progress(ringing(), status, headers);
    }

    /** Answers the re-INVITE with 200. Too late, it does nothing. */
    public SessionCall answer() {
        agent.loop().perform(() -> {
            if (!hasEnded()) {
                SessionDescription answer = SessionDescription.in(invitation().bodies())
                        .flatMap(media::answer)
                        .orElseThrow(() -> new LabException("the re-INVITE has no offer with the session's codec"));
                accept(ringing(), Bodies.of(answer.toPart()));
            }
        });
        return this;
    }

    /** The same, with less than was offered or with a key of its own. */
    public SessionCall answer(Streams streams) {
        reshape(streams);
        return answer();
    }

    /** The same, with another of the offered formats than the session has had. */
    public SessionCall answer(Codec codec) {
        agent.loop().perform(() -> media.prefer(codec));
        return answer();
    }

    /** The user says no (TS 24.379 6.2.3.2.2). */
    public void decline() {
        refuse(480, SipHeaders.of("Warning", WarningCode.DECLINED.warning().headerValue(agent.hostPort())));
    }

    public void refuse(int status, SipHeaders headers) {
        agent.loop().perform(() -> {
            ringing().respond(status, "Refused", headers, Bodies.NONE);
            end(String.valueOf(status));
        });
    }

    void ask(Request refer) {
        boolean urgent = info.isUrgent();
        group.filter(asked -> urgent).ifPresent(asked -> radio.emergency().asked(asked, info));
        agent.send(refer, response -> {
            if (response.status() >= 200 && outcome.isOpen()) {
                group.filter(asked -> urgent)
                        .ifPresent(asked -> radio.emergency().answered(asked, response));
                if (response.status() >= 300) {
                    end(String.valueOf(response.status()));
                }
                outcome.complete(response);
            }
        });
    }

    void ring(ServerTransaction transaction) {
        reinvite = transaction;
        transaction.onCancel(() -> end("CANCEL"));
        group.ifPresent(called -> radio.emergency().entered(called, transaction.request()));
        progress(180, SipHeaders.EMPTY);
    }

    void connected(McpcMessage connect) {
        if (!isUp()) {
            establish(session.dialog().dialog());
            control.add(connect);
        }
    }

    void disconnected(McpcMessage disconnect) {
        end("Disconnect");
        control.add(disconnect);
    }

    /** TS 24.379 6.2.4.2. Before Connect it names the session, for want of the call's identity. */
    @Override
    Optional<ClientTransaction> bye(Bodies bodies) {
        if (hasEnded()) {
            return Optional.empty();
        }
        Request refer = session.referrals()
                .leaving(isUp() ? sessionIdentity() : session.dialog().sessionIdentity());
        end("left");
        return Optional.of(agent.send(refer.with(bodies)));
    }

    /** The dialog and its timer are the session's. */
    @Override
    void refreshIfOurs(SipHeaders of2xx, String role) {
        session.dialog().refreshIfOurs(of2xx, role);
    }

    @Override
    void stopListening() {}

    @Override
    Dialog dialog() {
        return session.dialog().dialog();
    }

    private McpcMessage await(McpcMessage.Type type) {
        Predicate<McpcMessage> wanted = message -> message.type() == type;
        return control.all().stream()
                .filter(wanted)
                .findFirst()
                .orElseGet(() -> control.await(type.toString(), wanted));
    }

    private ServerTransaction ringing() {
        return Optional.ofNullable(reinvite)
                .orElseThrow(() -> new LabException(agent.name() + "'s call did not come by re-INVITE"));
    }
}
