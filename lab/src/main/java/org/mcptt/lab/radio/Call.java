package org.mcptt.lab.radio;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.emergency.Priority;
import org.mcptt.lab.media.Floor;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.MediaSession;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.media.Voice;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.sip.ClientTransaction;
import org.mcptt.lab.sip.Dialog;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Request;
import org.mcptt.lab.sip.ServerTransaction;
import org.mcptt.lab.sip.UserAgent;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** One radio's leg of a call, whichever side began it. Its state belongs to the loop. */
public abstract sealed class Call permits IncomingCall, OutgoingCall, SessionCall {
    static final String ALLOW = "INVITE, ACK, BYE, CANCEL, UPDATE, INFO, PRACK, NOTIFY, MESSAGE, OPTIONS";

    private static final int REQUEST_PENDING = 491;
    private static final int MAX_ATTEMPTS = 6;

    final Radio radio;
    final UserAgent agent;
    final MediaSession media;
    private final Voice voice;
    private final Floor floor;
    private final String callId;
    private final Inbox<SipMessage> requests;
    private final Inbox<String> ending;
    private volatile @Nullable Dialog dialog;
    private @Nullable Future<?> refresh;
    private @Nullable Outcome change;
    private boolean offering;
    private Runnable afterEnd;

    Call(Radio radio, String callId, MediaSession media) {
        this.radio = radio;
        this.agent = radio.agent();
        this.media = media;
        this.voice = media.voice();
        this.floor = media.floor();
        this.afterEnd = media::close;
        this.callId = callId;
        this.requests = new Inbox<>(agent.name(), Messages::summary);
        this.ending = new Inbox<>(agent.name(), reason -> reason);
    }

    public abstract Identity group();

    /** The mcptt-info of the INVITE that began this leg. */
    public abstract McpttInfo info();

    /** Empty if the INVITE names no group. */
    abstract Optional<Identity> namedGroup();

    /** RFC 3261 14.1: how long to wait after a 491. */
    abstract Duration backOff();

    /** Ends a call that has not been answered yet. */
    abstract void abandon();

    /** The URI by which the call is rejoined and watched. */
    public String sessionIdentity() {
        return dialog().remoteTarget();
    }

    public Floor floor() {
        return floor;
    }

    public Voice voice() {
        return voice;
    }

    /** The requests that the server sent within the call, but for those turned back with 491. */
    public Inbox<SipMessage> requests() {
        return requests;
    }

    /** A request within the call, for {@link Radio#send}. */
    public Request request(String method) {
        Request request = dialog().request(method).with(radio.requests().assertion());
        boolean refreshesTarget = method.equals("INVITE") || method.equals("UPDATE");
        return refreshesTarget ? request.with("Contact", radio.requests().contact()) : request;
    }

    /** Changes what it offers or answers from now on. */
    public void reshape(Streams streams) {
        agent.loop().perform(() -> media.shape(streams));
    }

    /** Sends a re-INVITE that offers the same media, as changed by the script, and returns its final response. */
    public SipMessage reinvite(UnaryOperator<Request> change) {
        return agent.loop().call(() -> offer(Key.UP, change, response -> {})).awaitFinal();
    }

    /** Upgrades the call or cancels its priority by re-INVITE. An upgrade to an emergency also asks for the floor. */
    public Outcome ask(Ask ask) {
        return ask(ask, ask.priority() == Priority.EMERGENCY ? Key.PRESSED : Key.UP, request -> request);
    }

    /** The same, as changed by the script. It is sent again after a 491, and gets no answer once the call has ended. */
    public Outcome ask(Ask ask, Key key, UnaryOperator<Request> edit) {
        Outcome outcome = new Outcome(agent.name() + "'s re-INVITE");
        agent.loop().perform(() -> {
            if (!isUp()) {
                outcome.giveUp();
                return;
            }
            change = outcome;
            namedGroup().ifPresent(group -> radio.emergency().asked(group, ask.indicators()));
            attempt(1, key, request -> edit.apply(radio.requests().priorityChange(request, this, ask)), outcome);
        });
        return outcome;
    }

    private void attempt(int number, Key key, UnaryOperator<Request> edit, Outcome outcome) {
        if (!outcome.isOpen()) {
            return;
        }
        offer(key, edit, response -> {
            if (response.status() == REQUEST_PENDING && number < MAX_ATTEMPTS) {
                agent.loop().schedule(backOff(), () -> attempt(number + 1, key, edit, outcome));
            } else if (outcome.isOpen()) {
                namedGroup().ifPresent(group -> radio.emergency().answered(group, response));
                outcome.complete(response);
            }
        });
    }

    /** Sends a re-INVITE. Every copy of a 2xx is acknowledged, and the listener hears the final response once. */
    private ClientTransaction offer(Key key, UnaryOperator<Request> edit, Consumer<SipMessage> listener) {
        Request reinvite = edit.apply(request("INVITE").with(media.offer(key).toPart()));
        AtomicBoolean answered = new AtomicBoolean();
        offering = true;
        return agent.send(reinvite, response -> {
            if (Messages.isSuccess(response)) {
                agent.acknowledge(dialog().ack(response));
            }
            if (response.status() >= 200 && !answered.getAndSet(true)) {
                offering = false;
                if (Messages.isSuccess(response)) {
                    SessionDescription.in(response.bodies()).ifPresent(media::answered);
                }
                listener.accept(response);
            }
        });
    }

    /** Sends BYE and waits for its answer. It is no error if the server has ended the call first. */
    public void leave() {
        leave(Bodies.NONE);
    }

    public void leave(ReleaseReason reason) {
        leave(Bodies.of(McpttInfo.EMPTY.with(Parameter.RELEASE_REASON, reason).toPart()));
    }

    private void leave(Bodies bodies) {
        agent.loop().call(() -> bye(bodies)).map(ClientTransaction::awaitFinal).ifPresent(response -> {
            if (response.status() != 481) {
                Messages.requireSuccess(agent.name(), response);
            }
        });
    }

    public boolean isUp() {
        return dialog != null && !hasEnded();
    }

    /** Waits for the call to end, and says what ended it: "BYE", "CANCEL", "left", or the status of a refusal. */
    public String awaitEnd() {
        return ending.all().stream().findFirst().orElseGet(() -> ending.await("the call to end"));
    }

    boolean hasEnded() {
        return !ending.all().isEmpty();
    }

    Dialog dialog() {
        Dialog established = dialog;
        if (established == null) {
            throw new LabException(agent.name() + "'s call has not been answered");
        }
        return established;
    }

    void establish(Dialog established) {
        dialog = established;
    }

    /** Takes the place of closing its ports, for a call that shares them. */
    void afterEnd(Runnable step) {
        afterEnd = step;
    }

    void listen() {
        agent.openDialog(callId, this::receive);
    }

    void stopListening() {
        agent.closeDialog(callId);
    }

    void end(String reason) {
        if (!hasEnded()) {
            stopRefreshing();
            stopListening();
            afterEnd.run();
            radio.forget(this);
            if (dialog != null) {
                namedGroup().ifPresent(radio.emergency()::left);
            }
            if (change != null && change.isOpen()) {
                namedGroup().ifPresent(radio.emergency()::gaveUp);
                change.giveUp();
            }
            ending.add(reason);
        }
    }

    /** RFC 4028 9: answers an INVITE or UPDATE, and takes on the refreshing unless the server has kept it. */
    void accept(ServerTransaction transaction, Bodies bodies) {
        SipHeaders headers = radio.requests()
                .assertion()
                .with("Contact", radio.requests().contact())
                .with("Allow", ALLOW);
        Optional<HeaderValue> interval = transaction.request().headers().value("Session-Expires");
        if (interval.isPresent()) {
            String refresher = interval.get().parameter("refresher").orElse("uas");
            headers = headers.with("Require", "timer")
                    .with("Session-Expires", interval.get().value() + ";refresher=" + refresher);
        }
        transaction.respond(200, "OK", headers, bodies);
        refreshIfOurs(headers, "uas");
    }

    /** RFC 4028 10: the refresher sends an UPDATE half way through the interval. */
    void refreshIfOurs(SipHeaders of2xx, String role) {
        stopRefreshing();
        of2xx.value("Session-Expires")
                .filter(interval -> interval.parameter("refresher").equals(Optional.of(role)))
                .map(interval -> Long.parseLong(interval.value()))
                .ifPresent(seconds ->
                        refresh = agent.loop().schedule(Duration.ofSeconds(seconds / 2), () -> refresh(seconds)));
    }

    private void refresh(long seconds) {
        if (isUp()) {
            Request update =
                    request("UPDATE").with("Supported", "timer").with("Session-Expires", seconds + ";refresher=uac");
            agent.send(update, response -> refreshIfOurs(response.headers(), "uac"));
        }
    }

    private void stopRefreshing() {
        if (refresh != null) {
            refresh.cancel(false);
        }
    }

    Optional<ClientTransaction> bye(Bodies bodies) {
        if (hasEnded()) {
            return Optional.empty();
        }
        Request bye = request("BYE").with(bodies);
        end("left");
        return Optional.of(agent.send(bye));
    }

    void receive(ServerTransaction transaction) {
        SipMessage request = transaction.request();
        if (offering && hasOffer(request)) {
            // RFC 3261 14.2 and RFC 3311 5.2.
            transaction.respond(REQUEST_PENDING, "Request Pending");
            return;
        }
        namedGroup().ifPresent(group -> radio.emergency().received(group, request));
        requests.add(request);
        switch (request.method()) {
            case "BYE" -> {
                transaction.respond(200, "OK");
                end("BYE");
            }
            case "INVITE", "UPDATE" -> renegotiate(transaction);
            default -> transaction.respond(200, "OK");
        }
    }

    private static boolean hasOffer(SipMessage request) {
        return request.method().equals("INVITE")
                || !request.bodies().all(SessionDescription.TYPE).isEmpty();
    }

    private void renegotiate(ServerTransaction transaction) {
        SipMessage request = transaction.request();
        dialog().refreshTarget(request);
        Optional<SessionDescription> offer = SessionDescription.in(request.bodies());
        if (offer.isPresent()) {
            media.answer(offer.get())
                    .ifPresentOrElse(
                            answer -> accept(transaction, Bodies.of(answer.toPart())),
                            () -> transaction.respond(488, "Not Acceptable Here"));
        } else if (request.method().equals("INVITE")) {
            accept(transaction, Bodies.of(media.offer(Key.UP).toPart()));
        } else {
            accept(transaction, Bodies.NONE);
        }
    }
}
