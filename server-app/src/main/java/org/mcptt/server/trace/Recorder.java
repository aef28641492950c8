package org.mcptt.server.trace;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Identity;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.Request;

/** All that one node remembers of calls and refusals. Only the tracer's thread calls it. */
final class Recorder {
    /** The events that it has a use for. */
    static final Set<String> KINDS = Set.of(
            "call-started",
            "call-ended",
            "emergency-started",
            "imminent-peril-started",
            "invitation-failed",
            "floor-denied",
            "floor-revoked");

    /** The messages of a trace, in no order. */
    record Contents(List<Kept> messages, boolean truncated) {}

    private final Shelf shelf;
    private final Senders senders;
    private final Filing filing;
    private final Predicate<Identity> isGroup;
    private final Refusals refusals = new Refusals(this::forgotten);

    Recorder(Shelf shelf, Senders senders, Predicate<Identity> isGroup) {
        this.shelf = shelf;
        this.senders = senders;
        this.isGroup = isGroup;
        filing = new Filing(shelf, senders);
    }

    void take(Capture capture, Instant now) {
        filing.file(capture, now);
    }

    void take(Clue clue, Instant now) {
        if (clue instanceof Clue.Refused refused) {
            refused(refused, now);
        } else if (clue instanceof Clue.Authorised authorised) {
            senders.loggedOn(authorised.request(), authorised.user());
        } else if (clue instanceof Clue.Decided decided) {
            placed(decided.event(), shelf.entry(Names.dialog(decided.dialog()))).publish();
        } else {
            filing.follow(clue, now);
        }
    }

    /** @param here false for an event of another node */
    void take(Event event, boolean here, Instant now) {
        String call = event.call();
        if (call == null) {
            return;
        }
        switch (event.kind()) {
            case "call-started" -> filing.started(event, here, now);
            case "call-ended" -> filing.ended(call, now);
            case "invitation-failed" -> {
                // The server's own CANCEL, as when another client has answered first.
                if (!"487".equals(event.details().get("status"))) {
                    refusals.add(
                            now, event, event.group() == null ? "Incoming private call" : "Incoming group call", call);
                }
            }
            case "floor-denied" -> refusals.add(now, event, "Request to talk", call);
            case "floor-revoked" -> refusals.add(now, event, "Talking", call);
            default -> filing.change(call, trace -> trace.urgent = true, now);
        }
    }

    private void refused(Clue.Refused refused, Instant now) {
        Request request = Subjects.request(refused);
        Optional<Shelf.Entry> entry = filing.entryOf(refused.headers());
        // With no transaction, each copy of a request is refused afresh.
        boolean again = entry.filter(
                        known -> Outline.of(refused.headers()).requestName(true).equals(known.trace().refused))
                .isPresent();
        Event event = refused.event();
        event = event.user() == null ? event.user(senders.of(request).orElse(null)) : event;
        // Anybody who has seen a Call-ID can send it.
        event = placed(event, event.user() != null || request.source().trusted() ? entry : Optional.empty());
        if (event.group() == null && (event.user() != null || request.source().trusted())) {
            event = event.group(Subjects.group(request, isGroup).orElse(null));
        }
        event.publish();
        if (refused.refusal().status() == 481 && Set.of("BYE", "CANCEL").contains(refused.method())) {
            // It has crossed the end of its call, and the sender has what it asked for.
            return;
        }
        String trace = filing.refused(refused.headers(), event.user(), now).orElse(null);
        if (!again) {
            refusals.add(
                    now, event, Subjects.words(request, event.group() != null, senders.asksForSession(request)), trace);
        }
    }

    private static Event placed(Event event, Optional<Shelf.Entry> entry) {
        return entry.map(known -> event.call(known.trace().call)
                        .group(known.trace().group)
                        .user(event.user() == null ? known.user() : event.user()))
                .orElse(event);
    }

    /** So a noisy radio's traces leave with its refusals, and do not push out those of others. */
    private void forgotten(Refusals.Item item) {
        Optional.ofNullable(item.trace())
                .flatMap(id -> shelf.find(Names.id(id)))
                .filter(trace -> !trace.isCall)
                .ifPresent(shelf::discard);
    }

    Optional<Contents> trace(String id) {
        return shelf.find(Names.id(id)).map(trace -> new Contents(trace.messages(), trace.truncated));
    }

    /** The latest first, each with its trace only if that is still kept. */
    List<Refusals.Item> refusals(@Nullable String before, Predicate<Event> wanted, int limit) {
        return refusals.before(before, wanted, limit).stream()
                .map(item -> {
                    Optional<Trace> trace = Optional.ofNullable(item.trace()).flatMap(id -> shelf.find(Names.id(id)));
                    String call =
                            trace.map(known -> known.call).orElse(item.event().call());
                    return new Refusals.Item(
                            item.id(),
                            item.time(),
                            item.event().call(call),
                            item.request(),
                            trace.isEmpty() ? null : call == null ? item.trace() : call);
                })
                .toList();
    }
}
