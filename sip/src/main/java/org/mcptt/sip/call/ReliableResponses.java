package org.mcptt.sip.call;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.domain.session.Progress;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.host.Response;
import org.mcptt.sip.transport.Arrival;

/** Acknowledges the reliable provisional responses to one INVITE or re-INVITE (RFC 3262 4), and keeps their answers. */
final class ReliableResponses {
    /** Each by the To tag of its fork. */
    private final Map<String, Long> lastReliable = new HashMap<>();

    private final Map<String, SessionDescription> earlyAnswers = new HashMap<>();

    /** Takes a provisional response; empty for a copy, or one that is out of order. */
    Optional<Progress> take(Response response) {
        Arrival arrival = response.arrival();
        SipHeaders headers = arrival.headers();
        String fork = arrival.tag("To");
        Optional<String> rseq = headers.first("RSeq").filter(text -> text.matches("\\d{1,10}"));
        if (headers.lists("Require", "100rel") && rseq.isPresent() && !fork.isEmpty()) {
            long number = Long.parseLong(rseq.get());
            if (number != lastReliable.getOrDefault(fork, number - 1) + 1) {
                return Optional.empty();
            }
            lastReliable.put(fork, number);
            response.sendPrack();
        }
        RefusedException.guard(
                () -> SessionDescription.in(arrival.message().bodies())
                        .ifPresent(answer -> earlyAnswers.put(fork, answer)),
                unreadable -> earlyAnswers.remove(fork));
        return Optional.of(CallMessages.progress(arrival));
    }

    /** The answer in a 2xx, or else in a response that came before it. */
    Optional<SessionDescription> answer(Arrival success) {
        return SessionDescription.in(success.message().bodies())
                .or(() -> Optional.ofNullable(earlyAnswers.get(success.tag("To"))));
    }
}
