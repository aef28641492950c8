package org.mcptt.participating.preestablished;

import static org.mcptt.protocol.RefusedException.require;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.media.preestablished.CallControl;
import org.mcptt.media.preestablished.SessionMedia;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.SessionDialog;

/** One pre-established session: its dialog, its media, and the call that it carries. It lives in its user's mailbox. */
final class Session {

    private final UserSessions owner;
    private final SessionService service;
    private final Mailbox mailbox;
    private final Identity identity;

    /** One, unless several share a public identity and nothing tells which of them has set the session up. */
    private final Set<ClientId> clients;

    private final SessionDialog dialog;
    private final SessionMedia media;
    private final CallControl control;
    private Leg client;
    private @Nullable SessionCall call;
    private boolean started;

    /** It takes no more calls. Its media last as long as a call that has replaced its dialog. */
    private boolean retired;

    /** Any thread may make one. It throws the refusal of an offer that cannot be used, and when no port is free. */
    Session(UserSessions owner, Set<ClientId> clients, SessionDialog dialog, Leg client, SessionDescription offer) {
        this.owner = owner;
        this.service = owner.service();
        this.mailbox = owner.mailbox();
        this.identity = service.newIdentity();
        this.clients = Set.copyOf(clients);
        this.dialog = dialog;
        this.client = client;
        media = service.options()
                .media()
                .openSession(offer, message -> mailbox.execute(() -> control().receive(message)));
        media.belongsTo(owner.user());
        control = new CallControl(identity, service.options().control(), mailbox, media::send, service::moved);
    }

    Identity identity() {
        return identity;
    }

    Set<ClientId> clients() {
        return clients;
    }

    SessionDialog dialog() {
        return dialog;
    }

    Leg client() {
        return client;
    }

    SessionMedia media() {
        return media;
    }

    CallControl control() {
        return control;
    }

    Mailbox mailbox() {
        return mailbox;
    }

    SessionService service() {
        return service;
    }

    /** Any thread may ask. */
    boolean isOf(List<Authorisation> senders) {
        return senders.stream()
                .anyMatch(sender -> sender.user().equals(owner.user()) && clients.contains(sender.client()));
    }

    Identity user() {
        return owner.user();
    }

    /** Absent where nothing tells which of several clients has it. */
    @Nullable
    ClientId soleClient() {
        return clients.size() == 1 ? clients.iterator().next() : null;
    }

    Event event(String kind) {
        return Event.of(kind).user(owner.user()).with("session", identity).with("client", soleClient());
    }

    /** Publishes a decision about the call that it carries. */
    void decided(Event event) {
        new Clue.Decided(dialog.id().callId(), event).give();
    }

    private int controlPort() {
        return media.description().floorControl().map(MediaDescription::port).orElse(0);
    }

    boolean isFree() {
        return control.state() == CallControl.State.NOT_IN_USE;
    }

    boolean isRetired() {
        return retired;
    }

    /** Absent too while one that is over waits for its re-INVITE to end. */
    Optional<SessionCall> call() {
        return Optional.ofNullable(call).filter(current -> !current.isOver());
    }

    /** What the dialog holds. */
    Leg party() {
        return new PostedLeg(
                mailbox,
                new ClientLeg(this::change, info -> call().ifPresent(current -> current.informed(info)), this::end));
    }

    /** Answers the INVITE (8.2.2). */
    void start(boolean shared) {
        SessionDescription answer = media.firstAnswer();
        service.add(this);
        control.start();
        dialog.onRefer(this::refer);
        client.accept(new Acceptance(
                answer,
                identity,
                service.environment().identities().preEstablished(),
                McpttInfo.EMPTY,
                List.of(),
                shared ? service.sharing().rules(answer) : SipHeaders.EMPTY));
        started = true;
        event("session-established").publish();
    }

    /** Answers the INVITE with a refusal, in place of {@link #start}. */
    void refuse(Refusal refusal) {
        client.reject(refusal);
        end(Leg::release);
    }

    /** Any thread may call. */
    void refer(IncomingRequest refer) {
        mailbox.execute(() -> RefusedException.guard(() -> owner.refer(this, refer), refer::refuse));
    }

    void take(SessionCall next, SessionService.Event how) {
        call = next;
        new Clue.Carried(dialog.id().callId(), controlPort(), owner.user(), next.refer(), next.offeredAs()).give();
        control.engage();
        service.count(how);
    }

    /** A call is off the session, and call control is told how. A call that has lost its place to another changes nothing. */
    void drop(SessionCall last, Consumer<CallControl> how) {
        if (last.equals(call)) {
            call = null;
            new Clue.Vacated(dialog.id().callId()).give();
            how.accept(control);
            if (retired) {
                release();
            }
        }
    }

    void retire() {
        if (!retired) {
            retired = true;
            control.stop();
            service.remove(this);
            owner.remove(this);
            if (started) {
                event("session-ended").publish();
            }
        }
    }

    /** Ends the session from this side (8.4.2.2). */
    void release() {
        client.release();
        end(Leg::release);
    }

    /** The dialog is over, and the call with it (8.4.2.1). */
    private void end(Consumer<Leg> farewell) {
        client = AbsentLeg.INSTANCE;
        retire();
        if (call == null) {
            new Clue.Closed(controlPort()).give();
            media.close();
        } else {
            call.sessionEnded(farewell);
        }
    }

    void requireLive() {
        require(!retired, Refusal.of(481, "the pre-established session has ended"));
    }

    /** A re-INVITE or an UPDATE: for the call if there is one, and else for the session (8.3.2.1). */
    void change(Update update, Consumer<Update.Reply> reply) {
        requireLive();
        if (call().isPresent()) {
            call().get().change(update, reply);
            return;
        }
        require(!update.info().hasIndicators(), SessionCall.NO_CALL);
        reply.accept(new Update.Accepted(update.offer() == null ? null : media.change(update.offer()), List.of()));
    }
}
