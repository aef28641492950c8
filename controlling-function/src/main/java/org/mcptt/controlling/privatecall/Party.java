package org.mcptt.controlling.privatecall;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.media.MemberMedia;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;

/** One of the two in a private call, or one who is invited to be: their leg, their media, and what the call record says of them. */
final class Party {
    private final String call;
    private final Identity user;
    private final Member member;
    private final boolean invited;
    private final Mailbox clock;
    private @Nullable ClientId client;
    private Leg leg = AbsentLeg.INSTANCE;
    private @Nullable MemberMedia media;
    private KeyManagement keys = KeyManagement.NONE;
    private @Nullable Instant joined;
    private @Nullable Instant left;
    private int status;
    private String reason = "";

    /**
     * Makes one that is not yet in the call.
     *
     * @param shownAs what the other party is told: the user, or nobody
     */
    Party(String call, Identity user, Identity shownAs, boolean listensOnly, boolean invited, Mailbox clock) {
        this.call = call;
        this.user = user;
        this.member = new Member(shownAs, 0, false, listensOnly, true, true, false);
        this.invited = invited;
        this.clock = clock;
    }

    Identity user() {
        return user;
    }

    /** The party as floor control knows it, and names it. */
    Member member() {
        return member;
    }

    Leg leg() {
        return leg;
    }

    void connect(Leg far) {
        leg = far;
    }

    MemberMedia media() {
        return Objects.requireNonNull(media);
    }

    void use(MemberMedia streams) {
        media = streams;
    }

    /** The last that its client has sent. */
    KeyManagement keys() {
        return keys;
    }

    /** Notes what a request or an answer says of the party. */
    void heard(McpttInfo info, @Nullable SessionDescription description) {
        if (client == null) {
            client = info.get(Parameter.CLIENT_ID).orElse(null);
        }
        KeyManagement sent = description == null ? KeyManagement.NONE : KeyManagement.in(description);
        if (!sent.equals(KeyManagement.NONE)) {
            keys = sent;
        }
    }

    boolean hasJoined() {
        return joined != null;
    }

    void join() {
        status = 200;
        joined = clock.now();
        event("call-joined").publish();
    }

    /** Takes the party out, and returns its leg for the farewell. The refusal is recorded if it never joined. */
    Leg leave(Refusal refusal) {
        if (left == null) {
            left = clock.now();
            if (joined == null) {
                status = refusal.status();
                reason = refusal.cause();
            }
            if (joined != null) {
                event("call-left").publish();
            } else if (invited && status != 487) {
                event("invitation-failed").refusal(refusal).publish();
            }
        }
        if (media != null) {
            media.leave();
        }
        Leg last = leg;
        leg = AbsentLeg.INSTANCE;
        return last;
    }

    private Event event(String kind) {
        return Event.of(kind).call(call).user(user).with("client", client);
    }

    CallRecord.LegRecord record() {
        return new CallRecord.LegRecord(user, client, invited, joined, left, status, reason);
    }
}
