package org.mcptt.lab.radio;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.mcptt.lab.media.MediaSession;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.sip.Dialog;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.ServerTransaction;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** A call that the radio is invited to. */
public final class IncomingCall extends Call {
    private final ServerTransaction transaction;

    /** What else its 200 does. */
    private final Consumer<Call> onAnswer;

    IncomingCall(Radio radio, ServerTransaction transaction, MediaSession media, Consumer<Call> onAnswer) {
        super(radio, Messages.callId(transaction.request()), media);
        this.onAnswer = onAnswer;
        this.transaction = transaction;
        transaction.onCancel(() -> end("CANCEL"));
        listen();
        namedGroup().ifPresent(group -> radio.emergency().entered(group, invitation()));
    }

    public SipMessage invitation() {
        return transaction.request();
    }

    @Override
    public McpttInfo info() {
        return McpttInfo.in(invitation().bodies()).orElse(McpttInfo.EMPTY);
    }

    @Override
    public Identity group() {
        return info().require(Parameter.CALLING_GROUP_ID);
    }

    @Override
    Optional<Identity> namedGroup() {
        return info().get(Parameter.CALLING_GROUP_ID);
    }

    @Override
    Duration backOff() {
        return Duration.ofMillis(10L * ThreadLocalRandom.current().nextInt(0, 201));
    }

    /** Answers with 200, or with 488 if the offer lacks this radio's codec. Too late, it does nothing. */
    public IncomingCall answer() {
        agent.loop().perform(() -> {
            if (!hasEnded() && !isUp()) {
                SessionDescription.in(invitation().bodies())
                        .flatMap(media::answer)
                        .ifPresentOrElse(this::accept, () -> refuse(488, "Not Acceptable Here", SipHeaders.EMPTY));
            }
        });
        return this;
    }

    /** The same, with less than was offered or with a key of its own. */
    public IncomingCall answer(Streams streams) {
        reshape(streams);
        return answer();
    }

    /** TS 24.379 11.1.1.2.1.2: a forced mode overrides the radio's own, and otherwise either side can ask for ringing. */
    boolean isAutomatic(AnswerMode own) {
        SipHeaders headers = invitation().headers();
        return AnswerMode.in(headers, "Priv-Answer-Mode")
                        .or(() -> AnswerMode.in(headers, "Answer-Mode").filter(AnswerMode.MANUAL::equals))
                        .orElse(own)
                == AnswerMode.AUTOMATIC;
    }

    /** The user says no (TS 24.379 6.2.3.2.2). */
    public void decline() {
        refuse(
                480,
                "Temporarily Unavailable",
                SipHeaders.of("Warning", WarningCode.DECLINED.warning().headerValue(agent.hostPort())));
    }

    public void refuse(int status, String reason, SipHeaders headers) {
        agent.loop().perform(() -> {
            transaction.respond(status, reason, headers, Bodies.NONE);
            end(String.valueOf(status));
        });
    }

    @Override
    void abandon() {
        decline();
    }

    /** Sends another provisional response. */
    public void progress(int status, SipHeaders headers) {
        radio.progress(transaction, status, headers);
    }

    void ring() {
        progress(180, SipHeaders.EMPTY);
    }

    private void accept(SessionDescription answer) {
        establish(Dialog.asServer(transaction));
        accept(transaction, Bodies.of(answer.toPart()));
        onAnswer.accept(this);
    }
}
