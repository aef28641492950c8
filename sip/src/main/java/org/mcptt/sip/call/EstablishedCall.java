package org.mcptt.sip.call;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.protocol.trace.Secrets;
import org.mcptt.sip.call.Command.Change;
import org.mcptt.sip.call.Command.Inform;
import org.mcptt.sip.call.Command.Invite;
import org.mcptt.sip.call.Command.Refresh;
import org.mcptt.sip.host.Capabilities;
import org.mcptt.sip.host.ClientExchange;
import org.mcptt.sip.host.HostedSession;
import org.mcptt.sip.host.Outcome;
import org.mcptt.sip.host.Response;
import org.mcptt.sip.host.ServerExchange;
import org.mcptt.sip.host.Usage;
import org.mcptt.sip.single.SingleRequest;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.transport.Lane;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.IncomingRequest;

/**
 * A confirmed dialog, whichever side made it. One change is under way at a time, and this side's requests wait their
 * turn. Everything runs on the session's lane.
 */
final class EstablishedCall implements Usage {
    static final Refusal GLARE = Refusal.of(491, "a request of this server's is under way");
    static final Refusal NOTHING_TO_PRACK = Refusal.of(481, "no response awaits this PRACK");

    private static final Update.Reply ENDED = new Update.Rejected(Refusal.of(481, "the call has ended"));

    private final HostedSession session;
    private final Lane lane;
    private final CallSettings settings;
    private final Party party;
    private final Supplier<Optional<Consumer<IncomingRequest>>> referee;
    private final SessionTimer timer;
    private final SipHeaders contact;
    private final boolean ownsCallId;
    private final Commands commands = new Commands();
    private final Descriptions descriptions;
    private final UpdateSupport peer;

    /** The peer's re-INVITE or UPDATE that the party has yet to reply to. */
    private @Nullable ServerExchange unanswered;

    /** The CSeq of the INVITE whose 2xx has no ACK yet. */
    private OptionalLong unacknowledged = OptionalLong.empty();

    private boolean ackHasAnswer;
    private boolean releasing;
    private @Nullable ReleaseReason releaseReason;
    private boolean ended;
    private Timeout replyWait = Timeout.NONE;
    private Timeout ackWait = Timeout.NONE;

    EstablishedCall(
            DialogLeg leg,
            HostedSession session,
            SipHeaders contact,
            SessionDescription local,
            SessionDescription remote,
            SipHeaders peerHeaders) {
        this.session = session;
        this.contact = contact;
        descriptions = new Descriptions(local, remote);
        lane = leg.lane;
        settings = leg.settings;
        party = leg.party;
        referee = () -> Optional.ofNullable(leg.referee);
        timer = leg.timer;
        ownsCallId = leg instanceof OutgoingCall;
        peer = new UpdateSupport(peerHeaders);
        session.use(this);
        restartTimer();
    }

    void update(Update update, Consumer<Update.Reply> reply) {
        submit(new Change(update, reply, 1));
    }

    void submit(Command command) {
        if (ended || releasing) {
            command.conclude(ENDED);
        } else {
            enqueue(command);
        }
    }

    void withdraw() {
        commands.withdraw();
    }

    void inform(McpttInfo info) {
        submit(new Inform(info));
    }

    /** The BYE waits for the ACK of a 2xx (RFC 3261 15), and for nothing else. */
    void release(@Nullable ReleaseReason reason) {
        releasing = true;
        releaseReason = reason;
        proceed();
    }

    /** The stack repeats the 2xx meanwhile (RFC 3261 13.3.1.4). */
    void awaitAck(long sequence) {
        unacknowledged = OptionalLong.of(sequence);
        ackWait = lane.schedule(session.transactionTime(), () -> hangUp("no ACK came"));
    }

    @Override
    public void screen(SipMessage request) {
        switch (request.method()) {
            case "BYE", "INFO" -> {}
            case "INVITE", "UPDATE" -> {
                SessionTimer.check(request.headers(), settings);
                if (request.method().equals("INVITE") || !request.bodies().isEmpty()) {
                    RefusedException.require(unanswered == null, DialogLeg.offerUnanswered());
                    RefusedException.require(!ackHasAnswer && !isOffering(), GLARE);
                }
            }
            case "REFER" -> {
                if (referee.get().isEmpty()) {
                    throw Capabilities.notInDialog("REFER", "call on demand");
                }
            }
            case "PRACK" -> throw new RefusedException(NOTHING_TO_PRACK);
            default -> throw Capabilities.notInDialog(request.method(), "call");
        }
    }

    private boolean isOffering() {
        return commands.underWay()
                .filter(command ->
                        command.proposal().isPresent() || (command instanceof Refresh && !peer.takesUpdateFor(command)))
                .isPresent();
    }

    @Override
    public void onRequest(ServerExchange exchange) {
        switch (exchange.message().method()) {
            case "BYE" -> {
                exchange.respond(200);
                CallMessages.reasonIn(exchange.message())
                        .filter(reason -> unanswered == null)
                        .ifPresent(reason -> party.tellLast(leg -> leg.release(reason)));
                end();
            }
            case "INFO" -> onInfo(exchange);
            case "REFER" -> referee.get().orElseThrow().accept(SingleRequest.within(exchange));
            default -> onChange(exchange);
        }
    }

    private void onInfo(ServerExchange exchange) {
        Optional<McpttInfo> info = CallMessages.contentOfInfo(exchange.message());
        exchange.respond(200);
        info.ifPresent(body -> party.tell(leg -> leg.inform(body)));
    }

    private void onChange(ServerExchange exchange) {
        Update update = CallMessages.update(exchange.message());
        SessionDescription offer = update.offer();
        boolean negotiates = offer != null || exchange.message().method().equals("INVITE");
        boolean refresh = descriptions.changesNothing(offer)
                && update.info().equals(McpttInfo.EMPTY)
                && update.location() == null
                && !(negotiates && update.headers().first("Resource-Priority").isPresent());
        if (party.isFinished() || refresh) {
            acceptChange(exchange, offer, new Update.Accepted(null, List.of()));
            return;
        }
        unanswered = exchange;
        Consumer<Update.Reply> onReply = reply -> lane.execute(() -> onReply(exchange, offer, reply));
        replyWait = lane.schedule(
                session.transactionTime(),
                () -> onReply.accept(new Update.Rejected(Refusal.of(504, "the request took too long"))));
        party.tell(leg -> leg.update(update, onReply));
    }

    private void onReply(ServerExchange exchange, @Nullable SessionDescription offer, Update.Reply reply) {
        if (exchange.isAnswered()) {
            return;
        }
        unanswered = null;
        replyWait.cancel();
        if (reply instanceof Update.Accepted accepted) {
            acceptChange(exchange, offer, accepted);
        } else if (reply instanceof Update.Rejected rejected) {
            exchange.refuse(rejected.refusal());
        }
        proceed();
    }

    private void acceptChange(ServerExchange exchange, @Nullable SessionDescription offer, Update.Accepted accepted) {
        boolean reinvite = exchange.message().method().equals("INVITE");
        SessionDescription ours = reinvite || offer != null ? descriptions.send(accepted.answer()) : null;
        descriptions.agree(accepted.answer(), offer);
        exchange.respond(
                200,
                contact.with(CallMessages.ABILITIES)
                        .with(timer.answer(exchange.message().headers()))
                        .with(session.warnings(accepted.warnings())),
                CallMessages.bodies(ours, McpttInfo.EMPTY));
        restartTimer();
        if (reinvite) {
            // A re-INVITE without an offer asks for one in the 200, and answers it in the ACK (RFC 3261 14.2).
            ackHasAnswer = offer == null;
            ackWait.cancel();
            awaitAck(exchange.sequence());
        }
    }

    @Override
    public void onAck(SipMessage ack, long sequence) {
        if (!unacknowledged.equals(OptionalLong.of(sequence))) {
            return;
        }
        unacknowledged = OptionalLong.empty();
        ackWait.cancel();
        if (ackHasAnswer) {
            ackHasAnswer = false;
            RefusedException.guard(
                    () -> SessionDescription.in(ack.bodies()).ifPresent(this::onUnaskedAnswer),
                    unreadable -> hangUp("the answer in the ACK is unusable: " + unreadable));
        }
        proceed();
    }

    /** The peer has answered an offer that the party did not make. If its media have moved, the party must follow. */
    private void onUnaskedAnswer(SessionDescription answer) {
        descriptions
                .answered(answer)
                .ifPresent(moved -> party.tell(
                        leg -> leg.update(new Update(moved, McpttInfo.EMPTY, SipHeaders.EMPTY), this::onFollowed)));
    }

    private void onFollowed(Update.Reply reply) {
        if (reply instanceof Update.Rejected rejected) {
            lane.execute(() -> hangUp("the peer's new media are unusable: " + rejected.refusal()));
        }
    }

    private void enqueue(Command command) {
        commands.add(command);
        proceed();
    }

    private void proceed() {
        if (ended || unacknowledged.isPresent()) {
            return;
        }
        if (releasing) {
            commands.news().forEach(info -> sendInfo(info, Outcome.IGNORED));
            sendBye();
        } else if (unanswered == null) {
            commands.next().ifPresent(this::send);
        }
    }

    private void send(Command command) {
        Outcome outcome = new Sent(command);
        if (command instanceof Inform inform) {
            sendInfo(inform.info(), outcome);
            return;
        }
        SipHeaders headers = contact.with(CallMessages.ABILITIES)
                .with(timer.ask())
                .with(command.proposal().map(Update::headers).orElse(SipHeaders.EMPTY));
        Optional<Bodies> proposed = command.proposal()
                .map(update ->
                        CallMessages.bodies(descriptions.send(update.offer()), update.info(), update.location()));
        if (peer.takesUpdateFor(command)) {
            session.send("UPDATE", headers, proposed.orElse(Bodies.NONE), outcome);
            return;
        }
        ClientExchange reinvite = session.send(
                "INVITE",
                headers,
                proposed.orElseGet(() -> Bodies.of(descriptions.send(null).toPart())),
                outcome);
        commands.sentAs(reinvite);
        // One that rings waits for a person, and its inviter has the timer.
        if (!(command instanceof Invite)) {
            reinvite.limit();
        }
    }

    /** Hears how one request fares. */
    private final class Sent implements Outcome {
        private final Command command;
        private final ReliableResponses early = new ReliableResponses();
        private boolean rang;

        Sent(Command command) {
            this.command = command;
        }

        @Override
        public void provisional(Response response) {
            Optional<Progress> progress = ended ? Optional.empty() : early.take(response);
            if (progress.isPresent() && command instanceof Invite invite) {
                rang = true;
                invite.inviter().ring(progress.get());
            }
        }

        @Override
        public void success(Response response) {
            onOutcome(() -> onAccepted(command, response.arrival(), early));
        }

        /** From a client that has rung, 408 says that its user has not answered, and not that it is gone. */
        @Override
        public void failure(Refusal refusal) {
            onOutcome(
                    rang && refusal.status() == 408
                            ? () -> command.conclude(new Update.Rejected(refusal))
                            : () -> onRefused(command, refusal));
        }
    }

    private void sendInfo(McpttInfo info, Outcome outcome) {
        SipHeaders headers =
                SipHeaders.of("Info-Package", CallMessages.INFO_PACKAGE, "Content-Disposition", "Info-Package");
        session.send("INFO", headers, Bodies.of(info.toPart()), outcome);
    }

    private void onOutcome(Runnable handling) {
        if (!ended) {
            commands.finished();
            handling.run();
            proceed();
        }
    }

    private void onAccepted(Command command, Arrival arrival, ReliableResponses early) {
        if (command instanceof Inform) {
            return;
        }
        SipMessage response = arrival.message();
        timer.onAccepted(response.headers());
        restartTimer();
        try {
            Optional<SessionDescription> answer = early.answer(arrival);
            Optional<SessionDescription> offer = command.proposal().map(Update::offer);
            if (offer.isPresent()) {
                SessionDescription theirs = answer.orElseThrow(() -> new MalformedException("it has no SDP answer"));
                descriptions.agree(offer.get(), theirs);
                if (command instanceof Invite invite) {
                    invite.inviter().accept(CallMessages.acceptance(arrival, theirs, response.bodies()));
                }
                command.conclude(new Update.Accepted(theirs, Warning.in(response.headers())));
            } else {
                command.conclude(new Update.Accepted(null, Warning.in(response.headers())));
                answer.ifPresent(this::onUnaskedAnswer);
            }
        } catch (MalformedException e) {
            command.conclude(new Update.Rejected(Refusal.of(502, "the 200 is unusable: " + e.getMessage())));
            hangUp("the 200 to a re-INVITE is unusable: " + e.getMessage());
        }
    }

    private void onRefused(Command command, Refusal refusal) {
        int status = refusal.status();
        Optional<Command> again = command.again();
        Optional<Duration> delay = BackOff.after(refusal, session.t1(), ownsCallId);
        if (status == 408 || status == 481) {
            // RFC 3261 12.2.1.2.
            command.conclude(new Update.Rejected(refusal));
            hangUp("the peer is gone: " + refusal);
        } else if (commands.isWithdrawn()) {
            command.conclude(new Update.Rejected(refusal));
        } else if (again.isPresent() && delay.isPresent()) {
            commands.repeat(again.get());
            commands.pause(lane, delay.get(), this::proceed);
        } else if (again.isPresent() && timer.lengthenFor(refusal)) {
            commands.repeat(again.get());
        } else if (peer.takesUpdateFor(command) && (status == 405 || status == 501)) {
            peer.refusedUpdate();
            commands.repeat(command);
        } else {
            command.conclude(new Update.Rejected(refusal));
        }
    }

    private void restartTimer() {
        commands.dropRefreshes();
        timer.restart(() -> enqueue(new Refresh(1)), () -> hangUp("the session timer expired"));
    }

    private void hangUp(String cause) {
        if (!ended) {
            new Clue.Decided(
                            session.callId(),
                            Event.of("dialog-dropped")
                                    .with("call-id", session.callId())
                                    .with("cause", Secrets.masked(cause)))
                    .give();
            sendBye();
        }
    }

    private void sendBye() {
        try {
            session.send("BYE", SipHeaders.EMPTY, CallMessages.bodiesOfBye(releaseReason), Outcome.IGNORED);
        } finally {
            end();
        }
    }

    private void end() {
        ended = true;
        List.of(replyWait, ackWait).forEach(Timeout::cancel);
        timer.stop();
        session.close();
        party.tellLast(unanswered == null ? Leg::release : Leg::abandon);
        commands.end(ENDED);
        if (unanswered != null) {
            // RFC 3261 15.1.2.
            unanswered.respond(487);
        }
    }
}
