package org.mcptt.participating.preestablished;

import static org.mcptt.protocol.RefusedException.require;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.media.preestablished.CallControl;
import org.mcptt.media.preestablished.Splice;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.floor.McpcReason;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * One call on a pre-established session, whichever side began it. To the controlling function it is the client's leg.
 * It lives in the user's mailbox, and is called there.
 */
abstract class SessionCall implements Leg, CallControl.Listener {
    /** Not 481, which would end the session's dialog. */
    static final Refusal NO_CALL = Refusal.of(403, "the pre-established session has no call");

    final Session session;
    final Splice splice;

    /** Towards the controlling function. */
    Leg far = AbsentLeg.INSTANCE;

    /** What Connect and Disconnect call it. */
    McpcField.SessionIdentity name;

    /** The other party's, which each of our offers in the call repeats. */
    KeyManagement keys = KeyManagement.NONE;

    /** Whether its INVITE has been accepted. */
    boolean up;

    private boolean over;
    private boolean acknowledged;
    private boolean emergency;
    private boolean imminentPeril;
    private int changesSent;

    SessionCall(Session session, Splice splice, McpcField.SessionIdentity name) {
        this.session = session;
        this.splice = splice;
        this.name = name;
    }

    /** Follows what either side says of the call's priority. */
    final void note(McpttInfo info) {
        emergency = info.get(Parameter.EMERGENCY_IND).orElse(emergency);
        imminentPeril = info.get(Parameter.IMMINENT_PERIL_IND).orElse(imminentPeril);
    }

    /** Whether the call gives up the session for one that the client asks for. */
    final boolean yieldsTo(McpttInfo asked) {
        return asked.is(Parameter.EMERGENCY_IND) || (asked.is(Parameter.IMMINENT_PERIL_IND) && !emergency);
    }

    /** Tells the controlling function that a call which is not yet up will not be. The flag says that the user has had no say. */
    abstract void fail(Refusal refusal, boolean unasked);

    /** The headers of the REFER that has asked for the call, if one has. */
    @Nullable
    SipHeaders refer() {
        return null;
    }

    /** The session identity of a call that has come to the client. */
    @Nullable
    Identity offeredAs() {
        return null;
    }

    /** The dialog that carries the call's requests. */
    Leg dialog() {
        return session.client();
    }

    final boolean isOver() {
        return over;
    }

    /** Stops the media and the requests; false if that was done already. The session is still taken. */
    final boolean stop() {
        if (over) {
            return false;
        }
        over = true;
        splice.close();
        session.dialog().withdraw();
        return true;
    }

    /** Stops, and gives the session back. */
    final boolean finish(Consumer<CallControl> how) {
        boolean first = stop();
        session.drop(this, how);
        return first;
    }

    /** The same, and tells the controlling function. */
    final void end(Consumer<CallControl> how, Consumer<Leg> farewell, Refusal ifEarly, boolean unasked) {
        if (!finish(how)) {
            return;
        }
        if (up) {
            farewell.accept(far);
        } else {
            fail(ifEarly, unasked);
        }
    }

    final Consumer<CallControl> disconnecting(UnaryOperator<McpcMessage> fields) {
        return control -> control.disconnect(fields.apply(McpcMessage.disconnect(name)));
    }

    /** Sends Connect, with these fields beside the ones that every call has. */
    final void connect(UnaryOperator<McpcMessage> fields) {
        session.control()
                .connect(
                        fields.apply(McpcMessage.connect(name).withAny(McpcField.MEDIA_STREAMS, splice.streams())),
                        this);
    }

    @Override
    public void accepted() {
        acknowledged = true;
    }

    @Override
    public void refused(int reasonCode) {
        Refusal refusal = switch (reasonCode) {
            case McpcReason.BUSY -> Refusal.of(486, "the called client is busy");
            case McpcReason.MIKEY_FAILED -> Refusal.of(488, "136 authentication of the MIKEY-SAKKE I_MESSAGE failed");
            default -> Refusal.of(480, "the called client has answered Connect with the reason code " + reasonCode);
        };
        end(
                control -> {},
                reasonCode == McpcReason.MIKEY_FAILED ? leg -> leg.release(ReleaseReason.MIKEY_FAILED) : Leg::release,
                refusal,
                false);
    }

    /** The client may have restarted, and would then miss every call until the session timer ran out. */
    @Override
    public void unacknowledged() {
        session.decided(session.event("connect-unacknowledged"));
        session.service().count(SessionService.Event.UNACKNOWLEDGED);
        end(control -> {}, Leg::abandon, Refusal.of(480, "the called client has not acknowledged Connect"), false);
        session.dialog().probe();
    }

    /** Whether this is the group or the other user of the call. */
    abstract boolean isWith(Identity party);

    /**
     * The client leaves by REFER, and keeps the session (6.3.2.1.7). One that has had no Connect knows no identity of
     * the call, and names the session or the other party. Such a REFER may also be a late one about an earlier call,
     * so Disconnect says what it has done, and it ends no urgent call whose identity the client knows.
     *
     * @param confirm answers the REFER. One that names an earlier call has crossed its Disconnect, and has what it asks for
     */
    final void leave(Identity named, Optional<ReleaseReason> reason, Runnable confirm) {
        boolean vague = SessionService.isSession(named) || isWith(named);
        boolean urgent = emergency || imminentPeril;
        require(
                !(vague && urgent && acknowledged),
                Refusal.of(403, "an urgent call is left by the session identity in its Connect"));
        confirm.run();
        if (!vague && !Identity.of(name.uri()).user().equals(named.user())) {
            return;
        }
        end(
                vague && (up || urgent) ? disconnecting(UnaryOperator.identity()) : CallControl::vacate,
                leg -> reason.ifPresentOrElse(leg::release, leg::release),
                WarningCode.DECLINED.refusal(),
                false);
    }

    /** The client needs the session to call for help. */
    void displace() {
        end(
                disconnecting(UnaryOperator.identity()),
                Leg::release,
                Refusal.of(486, "the called client is making an urgent call"),
                false);
    }

    void sessionEnded(Consumer<Leg> farewell) {
        end(control -> {}, farewell, Refusal.of(480, "the pre-established session has ended"), true);
    }

    @Override
    public void ring(Progress progress) {}

    @Override
    public void accept(Acceptance acceptance) {}

    @Override
    public void reject(Refusal refusal) {}

    @Override
    public final void release() {
        released(Optional.empty());
    }

    @Override
    public final void release(ReleaseReason reason) {
        released(Optional.of(reason));
    }

    /** The controlling function's BYE becomes Disconnect (6.3.2.2.8.2). */
    void released(Optional<ReleaseReason> reason) {
        finish(disconnecting(message -> message.withWarning(reason.map(said -> new Warning(said.toString())).stream()
                        .toList())
                .withAny(McpcField.REASON_CAUSE, reason.flatMap(SessionCall::causeOf))));
    }

    private static Optional<Integer> causeOf(ReleaseReason reason) {
        return switch (reason) {
            case PRIVATE_CALL_EXPIRY -> Optional.of(McpcReason.CAUSE_PRIVATE_CALL_LIMIT);
            case MIKEY_FAILED -> Optional.of(McpcReason.CAUSE_MIKEY_FAILED);
            default -> Optional.empty();
        };
    }

    @Override
    public void inform(McpttInfo info) {
        if (!over) {
            note(info);
            dialog().inform(info);
        }
    }

    /** The controlling function's re-INVITE or UPDATE goes on with the session's media (6.3.2.2.10). */
    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        SessionDescription offer = update.offer();
        Consumer<Refusal> refuse = refusal -> reply.accept(new Update.Rejected(refusal));
        RefusedException.guard(
                () -> {
                    require(up && !over, Refusal.of(over ? 481 : 491));
                    if (offer != null) {
                        session.media().requireSameCodec(offer);
                        keys = KeyManagement.in(offer);
                    }
                    send(
                            update,
                            (answer, warnings) -> reply.accept(
                                    new Update.Accepted(offer == null ? null : splice.answer(offer, answer), warnings)),
                            refuse);
                },
                refuse);
    }

    /**
     * Tells the client by re-INVITE what Connect has no field for. If that fails, an INFO says it, unless it has been
     * overtaken or was about a private call that has ended.
     */
    final void brief(Update news) {
        int number = changesSent + 1;
        send(news, (answer, warnings) -> {}, refusal -> {
            if (news.info().hasIndicators()
                    && number == changesSent
                    && (!over || news.info().get(Parameter.CALLING_GROUP_ID).isPresent())) {
                dialog().inform(news.info());
            }
        });
    }

    private void send(
            Update update, BiConsumer<SessionDescription, List<Warning>> accepted, Consumer<Refusal> refused) {
        changesSent++;
        note(update.info());
        Update sent = new Update(
                keys.addTo(session.media().description()),
                update.info(),
                update.headers(),
                update.location(),
                update.correction());
        dialog().update(
                        sent,
                        reply -> session.mailbox().execute(() -> {
                            if (reply instanceof Update.Rejected rejected) {
                                refused.accept(rejected.refusal());
                            } else if (reply instanceof Update.Accepted taken) {
                                SessionDescription answer = Objects.requireNonNull(taken.answer());
                                follow(answer, () -> accepted.accept(answer, taken.warnings()), refused);
                            }
                        }));
    }

    /** Takes the client's answer. One that cannot be used leaves the session with no media, and so ends it. */
    final void follow(SessionDescription answer, Runnable then, Consumer<Refusal> otherwise) {
        RefusedException.guard(
                () -> {
                    session.media().answered(answer);
                    then.run();
                },
                refusal -> {
                    otherwise.accept(refusal);
                    unusable(refusal);
                });
    }

    void unusable(Refusal refusal) {
        session.decided(session.event("answer-unusable").refusal(refusal));
        session.release();
    }

    final void informed(McpttInfo info) {
        if (up && !over) {
            far.inform(info);
        }
    }

    /** The client's re-INVITE or UPDATE. The session follows it once the controlling function has agreed. */
    final void change(Update update, Consumer<Update.Reply> reply) {
        SessionDescription offer = update.offer();
        if (offer != null) {
            session.media().requireSameCodec(offer);
        }
        if (!up) {
            require(!update.info().hasIndicators(), Refusal.of(491, "the call is being set up"));
            reply.accept(new Update.Accepted(
                    offer == null
                            ? null
                            : session.media()
                                    .changeInCall(offer, offer.floorParameters().lasting()),
                    List.of()));
            return;
        }
        far.update(
                new Update(
                        offer == null ? null : splice.offer(offer),
                        update.info(),
                        update.headers(),
                        update.location(),
                        false),
                outcome -> session.mailbox()
                        .execute(() -> RefusedException.guard(
                                () -> changed(update, outcome, reply),
                                refusal -> reply.accept(new Update.Rejected(refusal)))));
    }

    private void changed(Update update, Update.Reply outcome, Consumer<Update.Reply> reply) {
        SessionDescription offer = update.offer();
        if (outcome instanceof Update.Accepted) {
            note(update.info());
        }
        if (outcome instanceof Update.Accepted accepted && offer != null && accepted.answer() != null) {
            splice.answered(accepted.answer());
            reply.accept(new Update.Accepted(
                    session.media().changeInCall(offer, accepted.answer().floorParameters()), accepted.warnings()));
        } else if (outcome instanceof Update.Rejected && over) {
            // It has crossed the end of the call. New media still concern the session.
            require(!update.info().hasIndicators(), NO_CALL);
            session.change(update, reply);
        } else if (outcome instanceof Update.Rejected rejected
                && Set.of(408, 481).contains(rejected.refusal().status())) {
            throw new RefusedException(NO_CALL);
        } else {
            reply.accept(outcome);
        }
    }
}
