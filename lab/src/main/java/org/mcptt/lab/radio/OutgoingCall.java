package org.mcptt.lab.radio;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.sip.ClientTransaction;
import org.mcptt.lab.sip.Dialog;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipMessage;

/** A call that the radio makes or joins. */
public final class OutgoingCall extends Call {
    private final Request invite;
    private final McpttInfo info;
    private final Outcome outcome;
    private final ClientTransaction transaction;
    private final Set<String> acknowledgedProvisionals = new HashSet<>();
    private @Nullable Dialog early;
    private boolean answered;

    /** Sends the INVITE, with an offer unless the script has put one in. */
    OutgoingCall(Radio radio, Request invite, Key key, Streams streams) {
        super(radio, invite.callId(), radio.newMedia());
        media.shape(streams);
        List<BodyPart> parts = new ArrayList<>(invite.bodies().parts());
        if (invite.bodies().all(SessionDescription.TYPE).isEmpty()) {
            parts.add(0, media.offer(key).toPart());
        }
        this.invite = invite.with(new Bodies(parts));
        this.info = readableInfo(invite);
        this.outcome = new Outcome(agent.name() + "'s INVITE");
        namedGroup()
                .filter(group -> asksForPriority())
                .ifPresent(group -> radio.emergency().asked(group, info));
        listen();
        this.transaction = agent.send(this.invite, this::responded);
    }

    @Override
    public Identity group() {
        return info.require(Parameter.REQUEST_URI);
    }

    @Override
    public McpttInfo info() {
        return info;
    }

    @Override
    Optional<Identity> namedGroup() {
        return info.all(Parameter.REQUEST_URI).stream().findFirst();
    }

    @Override
    Duration backOff() {
        return Duration.ofMillis(10L * ThreadLocalRandom.current().nextInt(210, 401));
    }

    /** How the INVITE ends, for a script that must go on whatever that is. */
    public Outcome outcome() {
        return outcome;
    }

    /** Waits for the final response. */
    public SipMessage response() {
        return transaction.awaitFinal();
    }

    /** Waits for the final response, which must be a 2xx. */
    public OutgoingCall requireAnswered() {
        Messages.requireSuccess(agent.name(), response());
        return this;
    }

    /** The responses so far, provisional ones included. */
    public Inbox<SipMessage> responses() {
        return transaction.responses();
    }

    public void cancel() {
        transaction.cancel();
    }

    @Override
    void abandon() {
        cancel();
        if (Messages.isSuccess(response())) {
            leave();
        }
    }

    private void responded(SipMessage response) {
        if (response.status() >= 300) {
            end(String.valueOf(response.status()));
        } else if (response.status() >= 200) {
            confirm(response);
        } else {
            response.headers()
                    .first("RSeq")
                    .filter(acknowledgedProvisionals::add)
                    .ifPresent(number -> prack(response, number));
        }
        if (response.status() >= 200 && outcome.isOpen()) {
            namedGroup().ifPresent(group -> track(group, response));
            outcome.complete(response);
        }
    }

    private void track(Identity group, SipMessage response) {
        if (Messages.isSuccess(response) && !asksForPriority()) {
            radio.emergency().entered(group, response);
        } else {
            radio.emergency().answered(group, response);
        }
    }

    private boolean asksForPriority() {
        return Stream.of(Parameter.EMERGENCY_IND, Parameter.IMMINENT_PERIL_IND)
                .anyMatch(indicator -> info.all(indicator).equals(List.of(true)));
    }

    /** A script may send a broken body on purpose. */
    private static McpttInfo readableInfo(Request invite) {
        try {
            return McpttInfo.in(invite.bodies()).orElse(McpttInfo.EMPTY);
        } catch (MalformedException e) {
            return McpttInfo.EMPTY;
        }
    }

    private void confirm(SipMessage response) {
        Dialog dialog = dialogOf(response);
        if (answered) {
            agent.acknowledge(dialog.ack(response));
            return;
        }
        answered = true;
        dialog.refreshTarget(response);
        establish(dialog);
        agent.acknowledge(dialog.ack(response));
        refreshIfOurs(response.headers(), "uac");
        SessionDescription.in(response.bodies()).ifPresent(media::answered);
    }

    /** RFC 3262 4. */
    private void prack(SipMessage response, String number) {
        agent.send(dialogOf(response).request("PRACK").with("RAck", number + " " + Messages.header(response, "CSeq")));
        SessionDescription.in(response.bodies()).ifPresent(media::answered);
    }

    private Dialog dialogOf(SipMessage response) {
        if (early == null) {
            early = Dialog.asClient(response);
        }
        return early;
    }
}
