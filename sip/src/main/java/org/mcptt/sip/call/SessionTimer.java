package org.mcptt.sip.call;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.transport.Lane;

/** The session timer of one dialog (RFC 4028), in either role. */
final class SessionTimer {
    private static final long MAX_MARGIN_SECONDS = 32;
    /** Section 4. */
    private static final long LEAST_SECONDS = 90;

    private final Lane lane;
    private final CallSettings settings;
    private long seconds;
    private long minSeconds;
    private boolean agreed;
    private boolean refreshesHere;
    private Timeout refresh = Timeout.NONE;
    private Timeout secondRefresh = Timeout.NONE;
    private Timeout expiry = Timeout.NONE;

    SessionTimer(Lane lane, CallSettings settings) {
        this.lane = lane;
        this.settings = settings;
        minSeconds = settings.minSessionSeconds();
        seconds = Math.max(settings.sessionSeconds(), minSeconds);
    }

    /** Refuses a request whose interval is unreadable, or too short for a peer that can try again (section 9). */
    static void check(SipHeaders request, CallSettings settings) {
        long least = settings.minSessionSeconds();
        secondsIn(request, "Min-SE");
        if (secondsIn(request, "Session-Expires").orElse(least) < least && supportsTimer(request)) {
            throw new RefusedException(Refusal.of(422, "the session interval is under " + least + " s")
                    .withHeader("Min-SE", String.valueOf(least)));
        }
    }

    /** Settles the interval and the refresher from a checked request, and returns the headers of its 2xx. */
    SipHeaders answer(SipHeaders request) {
        long least = Math.max(LEAST_SECONDS, secondsIn(request, "Min-SE").orElse(0L));
        minSeconds = Math.max(minSeconds, least);
        // An interval may be shortened but not lengthened, even for a peer that could not be sent a 422 (section 9).
        seconds = Math.max(
                least,
                secondsIn(request, "Session-Expires")
                        .map(asked -> Math.min(asked, settings.sessionSeconds()))
                        .orElse(seconds));
        boolean supported = supportsTimer(request);
        // A request that says nothing of the timer leaves the roles as they are.
        if (!agreed || request.first("Session-Expires").isPresent()) {
            refreshesHere = !supported
                    || refresherIn(request).map("uas"::equalsIgnoreCase).orElse(agreed && refreshesHere);
        }
        agreed = true;
        if (!supported && !refreshesHere) {
            return SipHeaders.EMPTY;
        }
        SipHeaders headers =
                SipHeaders.of("Session-Expires", seconds + ";refresher=" + (refreshesHere ? "uas" : "uac"));
        return supported ? headers.with("Require", "timer") : headers;
    }

    /** The headers of a request. The first leaves the choice of refresher to the peer; later ones keep it (7.4). */
    SipHeaders ask() {
        String refresher = agreed ? ";refresher=" + (refreshesHere ? "uac" : "uas") : "";
        return SipHeaders.of(
                "Session-Expires", Math.max(seconds, minSeconds) + refresher, "Min-SE", String.valueOf(minSeconds));
    }

    /** Takes the 2xx to a request. With a peer that knows no timer, this side refreshes (7.2). */
    void onAccepted(SipHeaders response) {
        seconds = Math.max(
                settings.minSessionSeconds(),
                readableSecondsIn(response, "Session-Expires").orElse(seconds));
        refreshesHere = !refresherIn(response).map("uas"::equalsIgnoreCase).orElse(false);
        agreed = true;
    }

    /** Takes a refusal, and returns whether it is a 422 that a longer interval would satisfy (7.3). */
    boolean lengthenFor(Refusal refusal) {
        long least = readableSecondsIn(refusal.headers(), "Min-SE").orElse(0L);
        if (refusal.status() != 422 || least <= seconds) {
            return false;
        }
        seconds = least;
        minSeconds = least;
        return true;
    }

    /** Starts a new interval (section 10). */
    void restart(Runnable onRefreshDue, Runnable onExpired) {
        stop();
        Duration interval = Duration.ofSeconds(seconds);
        if (refreshesHere) {
            refresh = lane.scheduleOnClock(interval.dividedBy(2), onRefreshDue);
            // In case the first meets a passing failure, such as a 503 from the core.
            secondRefresh = lane.scheduleOnClock(interval.multipliedBy(3).dividedBy(4), onRefreshDue);
            expiry = lane.scheduleOnClock(interval, onExpired);
        } else {
            expiry = lane.scheduleOnClock(interval.minusSeconds(Math.min(MAX_MARGIN_SECONDS, seconds / 3)), onExpired);
        }
    }

    void stop() {
        refresh.cancel();
        secondRefresh.cancel();
        expiry.cancel();
    }

    private static boolean supportsTimer(SipHeaders headers) {
        return headers.lists("Supported", "timer") || headers.lists("Require", "timer");
    }

    private static Optional<String> refresherIn(SipHeaders headers) {
        return headers.value("Session-Expires").flatMap(value -> value.parameter("refresher"));
    }

    private static Optional<Long> secondsIn(SipHeaders headers, String name) {
        return headers.value(name).map(value -> SipHeaders.deltaSeconds(name, value.value()));
    }

    /** A response cannot be refused, so a bad value in it counts as none. */
    private static Optional<Long> readableSecondsIn(SipHeaders headers, String name) {
        try {
            return secondsIn(headers, name);
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }
}
