package org.mcptt.controlling.privatecall;

import java.time.Duration;
import java.util.Set;
import org.mcptt.controlling.emergency.EmergencyOptions;
import org.mcptt.controlling.emergency.Indicators;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one party's dialog up with the call, by re-INVITE: its emergency (11.1.1.4.5, 11.1.1.4.6), and a new key from
 * the other party. One request is under way at a time, and each says how things stand when it is sent.
 */
final class Briefing {
    private static final Logger LOG = LoggerFactory.getLogger(Briefing.class);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);
    private static final int MAX_ATTEMPTS = 5;

    private final Party party;
    private final Party other;
    private final SipHeaders quiet;
    private final PrivateEmergency emergency;
    private final EmergencyOptions options;
    private final Mailbox mailbox;
    private Standing known;
    private KeyManagement knownKeys;
    private boolean miscoded;
    private boolean busy;
    private boolean stopped;
    private int attempts;
    private Timeout retry = Timeout.NONE;

    /**
     * For a party whose INVITE, or the answer to it, has told it all there is.
     *
     * @param quiet the headers of a re-INVITE that only brings a key
     */
    Briefing(
            Party party,
            Party other,
            SipHeaders quiet,
            PrivateEmergency emergency,
            EmergencyOptions options,
            Mailbox mailbox) {
        this.party = party;
        this.other = other;
        this.quiet = quiet;
        this.emergency = emergency;
        this.options = options;
        this.mailbox = mailbox;
        this.known = emergency.standing();
        this.knownKeys = other.keys();
    }

    /**
     * The party's own request has been answered, so it knows what it has changed.
     *
     * @param before how things stood when the request came
     */
    void answered(PrivateEmergency.Request request, Standing before) {
        // One that lags behind is told all the rest again, and its own change with it.
        if (known.equals(before)) {
            known = emergency.standing();
        } else if (request.info().get(Parameter.EMERGENCY_IND).isPresent()) {
            known = new Standing(
                    request.info().is(Parameter.EMERGENCY_IND) ? Set.of(party.user()) : Set.of(), known.alerts());
        }
        // 6.3.3.1.8.
        miscoded = request.info().is(Parameter.EMERGENCY_IND)
                && options.claimedBy(request.headers()) != CallPriority.EMERGENCY;
    }

    /** Sends whatever is due. */
    void proceed() {
        if (busy || stopped) {
            return;
        }
        Standing truth = emergency.standing();
        SipHeaders priority = options.resourcePriority(truth.priority());
        if (!known.equals(truth)) {
            Standing.Step step = known.towards(truth);
            Identity sender = truth.inEmergency().contains(other.user())
                    ? other.user()
                    : other.member().id();
            McpttInfo info = McpttInfo.EMPTY
                    .with(Parameter.REQUEST_URI, party.user())
                    .with(Parameter.CALLING_USER_ID, sender)
                    .with(step.message().info());
            send(new Update(null, info, priority, step.message().location(), false), () -> known = step.reached());
        } else if (!knownKeys.equals(other.keys())) {
            KeyManagement keys = other.keys();
            SessionDescription ours = party.media().description();
            send(
                    new Update(
                            keys.addTo(ours.with(ours.floorParameters().lasting())),
                            McpttInfo.EMPTY,
                            truth.isEmergency() ? priority : quiet),
                    () -> knownKeys = keys);
        } else if (miscoded && truth.isEmergency()) {
            send(new Update(null, Indicators.of(truth.priority()), priority, null, true), () -> miscoded = false);
        }
    }

    void stop() {
        retry.cancel();
        stopped = true;
    }

    private void send(Update update, Runnable told) {
        busy = true;
        party.leg().update(update, reply -> mailbox.execute(() -> replied(update, reply, told)));
    }

    private void replied(Update update, Update.Reply reply, Runnable told) {
        if (stopped) {
            return;
        }
        if (reply instanceof Update.Rejected rejected) {
            int status = rejected.refusal().status();
            if ((status == 491 || status / 100 == 5) && ++attempts < MAX_ATTEMPTS) {
                retry = mailbox.schedule(RETRY_PAUSE, this::resume);
                return;
            }
            LOG.warn("{} has refused a change to a private call: {}", party.user(), rejected.refusal());
            // An INFO changes nothing of the session, so there is nothing in it to refuse.
            if (!update.correction() && Indicators.areIn(update.info())) {
                party.leg().inform(update.info());
            }
        } else if (reply instanceof Update.Accepted accepted && accepted.answer() != null) {
            party.media().answered(accepted.answer());
        }
        attempts = 0;
        told.run();
        resume();
    }

    private void resume() {
        busy = false;
        proceed();
    }
}
