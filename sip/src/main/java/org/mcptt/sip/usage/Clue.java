package org.mcptt.sip.usage;

import io.netty.util.NetUtil;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.trace.Secrets;

/**
 * What ties a captured message to its call and its user, where the wire alone does not say. A clue is given before the
 * messages that follow from it are sent. A dialog is named by its Call-ID, and a request by its Call-ID and CSeq.
 */
public sealed interface Clue {
    /** An initial INVITE or SUBSCRIBE has come. */
    record Opened(Request request) implements Clue {}

    /** An initial INVITE is about to go. */
    record Inviting(String dialog, Invitation invitation) implements Clue {}

    /** The caller in this dialog is let into the call with this session identity. */
    record Accepted(String dialog, Identity session) implements Clue {}

    /** A log-on has succeeded. */
    record Authorised(Request request, Identity user) implements Clue {}

    /** Clients know a call by a session identity of the participating function's, or no longer do. */
    record Mapped(Identity own, Identity controlling, boolean inUse) implements Clue {}

    /** A REFER asks for a call. */
    record Referred(
            SipHeaders refer, Identity user, @Nullable Identity group) implements Clue {}

    /**
     * A pre-established session takes a call.
     *
     * @param port the session's own for floor control and call control
     * @param refer what has asked for the call; absent for one that is offered
     * @param session the identity of a call that is offered
     */
    record Carried(
            String dialog,
            int port,
            Identity user,
            @Nullable SipHeaders refer,
            @Nullable Identity session) implements Clue {}

    /** A REFER asks to leave the call on a pre-established session. */
    record Leaving(String dialog, SipHeaders refer, Identity user) implements Clue {}

    /** A pre-established session has no call any more, though Disconnect may be under way. */
    record Vacated(String dialog) implements Clue {}

    /** A pre-established session gives its port back. */
    record Closed(int port) implements Clue {}

    /** A decision about a dialog, which is published with its call and user where they are known. */
    record Decided(String dialog, Event event) implements Clue {
        @Override
        public void unheard() {
            event.publish();
        }
    }

    /**
     * A request is refused.
     *
     * @param user the sender, where the function knows better than the bindings
     * @param reason what the operator is told and the sender is not; may be empty
     */
    @SuppressWarnings("ArrayRecordComponent") // never changed, never compared
    record Refused(
            String method,
            SipHeaders headers,
            byte[] body,
            Source source,
            Refusal refusal,
            @Nullable Identity user,
            String reason)
            implements Clue {
        /** The cause may quote the request, secrets and all. */
        public Event event() {
            Event event = Event.of("request-refused")
                    .user(user)
                    .with("method", Printable.of(method))
                    .with("source", NetUtil.toSocketAddressString(source.address()))
                    .with("call-id", Printable.of(headers.first("Call-ID").orElse("")))
                    .refusal(refusal);
            String cause = Stream.of(event.details().getOrDefault("cause", ""), Printable.of(reason))
                    .filter(text -> !text.isEmpty())
                    .collect(Collectors.joining("; "));
            return event.with("cause", Secrets.masked(cause));
        }

        @Override
        public void unheard() {
            event().publish();
        }
    }

    /** Hears the clues of this process until closed. The listener must not block, and says whether it has taken each. */
    static AutoCloseable listen(Predicate<Clue> listener) {
        Clues.LISTENER.set(listener);
        return () -> Clues.LISTENER.compareAndSet(listener, Clues.NOBODY);
    }

    default void give() {
        if (!Objects.requireNonNull(Clues.LISTENER.get()).test(this)) {
            unheard();
        }
    }

    /** What has to be done if nobody takes it. */
    default void unheard() {}
}
