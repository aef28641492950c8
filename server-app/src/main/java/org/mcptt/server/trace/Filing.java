package org.mcptt.server.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.server.trace.Shelf.Entry;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.Request;

/**
 * Puts each message into its trace. A request begins with a trace of its own, which is joined to a call's when a clue
 * ties them, and is dropped if the request succeeds without one. Only the tracer's thread calls it.
 */
final class Filing {
    /** How far apart a request and the start of its call are taken to be, where the order of the two says nothing. */
    private static final Duration MOMENT = Duration.ofSeconds(1);

    private static final String CONTROLLED = "controlled";

    /** As this server writes it. */
    private static final Pattern URGENT =
            Pattern.compile("<(?:emergency|imminentperil)-ind[^>]*+>\\s*+<mcpttBoolean>true");

    private final Shelf shelf;
    private final Senders senders;
    private long messages;

    Filing(Shelf shelf, Senders senders) {
        this.shelf = shelf;
        this.senders = senders;
    }

    void file(Capture capture, Instant now) {
        if (capture.protocol() == Capture.Protocol.SIP) {
            sip(capture, now);
            return;
        }
        String call = capture.call();
        shelf.entry(call == null ? Names.port(capture.local().getPort()) : Names.id(call))
                .ifPresent(entry -> {
                    entry.trace()
                            .add(new Kept(
                                    messages++, now, capture, capture.user() == null ? entry.user() : capture.user()));
                    shelf.put(entry.trace(), now);
                });
    }

    private void sip(Capture capture, Instant now) {
        Outline outline = Outline.of(capture.bytes());
        boolean incoming = outline.isRequest() != capture.sent();
        Entry entry = entryOf(outline, incoming).orElse(null);
        if (entry == null) {
            return;
        }
        Trace trace = entry.trace();
        trace.add(new Kept(messages++, now, capture, entry.user()));
        if (entry.lent() && outline.isRequest()) {
            // Its response may come when the session has another call.
            shelf.name(outline.requestName(incoming), new Entry(trace, entry.user(), false));
        }
        if (capture.sent() && trace.isCall && !trace.urgent && outline.method().equals("INVITE")) {
            trace.urgent =
                    URGENT.matcher(new String(capture.bytes(), ISO_8859_1)).find();
        }
        boolean answered = capture.sent()
                && outline.status() >= 200
                && !outline.method().equals("CANCEL")
                && !outline.method().equals("PRACK");
        trace.failed |= answered && outline.status() >= 300;
        if (answered && outline.status() < 300 && trace.tier() == Trace.Tier.PENDING && !trace.carried) {
            shelf.discard(trace);
        } else {
            shelf.put(trace, now);
        }
    }

    private Optional<Entry> entryOf(Outline outline, boolean incoming) {
        String request = outline.requestName(incoming);
        // A REFER within a session's dialog may be about a call to come.
        Optional<Entry> known = shelf.entry(request)
                .or(() -> outline.method().equals("REFER") ? Optional.empty() : shelf.entry(outline.dialogName()));
        if (known.isPresent()
                || !incoming
                || !outline.isRequest()
                || outline.ack()
                || (outline.callId().isEmpty() && outline.method().isEmpty())) {
            return known;
        }
        return Optional.of(
                new Entry(shelf.findOrMake(outline.opensDialog() ? outline.dialogName() : request), null, false));
    }

    /** The trace that a request which has come is in, and whose it is. */
    Optional<Entry> entryOf(SipHeaders request) {
        Outline outline = Outline.of(request);
        return shelf.entry(outline.requestName(true)).or(() -> shelf.entry(outline.dialogName()));
    }

    void follow(Clue clue, Instant now) {
        if (clue instanceof Clue.Opened opened) {
            opened(opened.request(), now);
        } else if (clue instanceof Clue.Inviting inviting) {
            inviting(inviting.dialog(), inviting.invitation(), now);
        } else if (clue instanceof Clue.Accepted accepted) {
            shelf.find(Names.dialog(accepted.dialog()))
                    .ifPresent(trace -> shelf.put(joined(trace, Names.session(accepted.session())), now));
        } else if (clue instanceof Clue.Mapped mapped) {
            mapped(mapped, now);
        } else if (clue instanceof Clue.Referred referred) {
            Trace trace = ofUser(Outline.of(referred.refer()).requestName(true), referred.user());
            attempted(trace, referred.user(), referred.group(), now);
        } else if (clue instanceof Clue.Carried carried) {
            carried(carried, now);
        } else if (clue instanceof Clue.Leaving leaving) {
            Trace trace = ofUser(Outline.of(leaving.refer()).requestName(true), leaving.user());
            shelf.put(joined(trace, Names.dialog(leaving.dialog())), now);
        } else if (clue instanceof Clue.Vacated vacated) {
            shelf.unname(Names.dialog(vacated.dialog()));
        } else if (clue instanceof Clue.Closed closed) {
            shelf.unname(Names.port(closed.port()));
        }
    }

    private void opened(Request request, Instant now) {
        String dialog = Outline.of(request.headers()).dialogName();
        Optional<Identity> focus = request.headers()
                .value("Contact")
                .filter(contact -> contact.has("isfocus") && senders.isPeer(request))
                .flatMap(contact -> Identity.tryParseSession(contact.value()));
        if (focus.isPresent()) {
            shelf.put(shelf.join(shelf.findOrMake(dialog), shelf.findOrMake(Names.session(focus.get()))), now);
            return;
        }
        senders.of(request).ifPresent(user -> {
            Trace trace = joined(ofUser(dialog, user), Names.session(request.target()));
            if (request.method().equals("INVITE") && !trace.isCall) {
                attempted(trace, user, Subjects.groupOfCall(Subjects.info(request)), now);
            } else {
                shelf.put(trace, now);
            }
        });
    }

    private void attempted(Trace trace, Identity user, @Nullable Identity group, Instant now) {
        String name = Names.attempt(user, group);
        trace.rivalled = shelf.find(name)
                .filter(other -> !other.equals(trace)
                        && other.tier() == Trace.Tier.PENDING
                        && !other.failed
                        && isRecent(other, now))
                .isPresent();
        trace.failed = false;
        trace.group = group;
        shelf.name(name, new Entry(trace, null, false));
        shelf.put(trace, now);
    }

    private void inviting(String callId, Invitation invitation, Instant now) {
        Identity focus = invitation.focus();
        McpttInfo info = invitation.info();
        Trace trace;
        if (focus == null) {
            // To the controlling function in another server, on behalf of a caller.
            trace = info.get(Parameter.CALLING_USER_ID)
                    .flatMap(user -> attempt(user, Subjects.groupOfCall(info)))
                    .or(() -> shelf.find(Names.session(invitation.target())))
                    .orElseGet(() -> shelf.findOrMake(Names.dialog(callId)));
        } else {
            trace = shelf.findOrMake(Names.session(focus));
        }
        shelf.name(
                Names.dialog(callId),
                new Entry(
                        trace,
                        focus == null ? null : info.get(Parameter.REQUEST_URI).orElse(null),
                        false));
        shelf.put(trace, now);
    }

    private void mapped(Clue.Mapped mapped, Instant now) {
        String own = Names.session(mapped.own());
        if (!mapped.inUse()) {
            shelf.find(Names.session(mapped.controlling())).ifPresent(trace -> {
                trace.holds.remove(own);
                shelf.put(trace, now);
            });
            return;
        }
        Trace trace = shelf.findOrMake(Names.session(mapped.controlling()));
        trace.isCall = true;
        trace.holds.add(own);
        shelf.name(own, new Entry(trace, null, false));
        shelf.put(trace, now);
    }

    private void carried(Clue.Carried carried, Instant now) {
        SipHeaders refer = carried.refer();
        Trace trace = shelf.findOrMake(
                refer == null
                        ? Names.session(Objects.requireNonNull(carried.session()))
                        : Outline.of(refer).requestName(true));
        trace.carried = true;
        shelf.name(Names.dialog(carried.dialog()), new Entry(trace, carried.user(), true));
        shelf.name(Names.port(carried.port()), new Entry(trace, carried.user(), false));
        shelf.put(trace, now);
    }

    /** @param here false for another node's call, word of which may come after its caller has been refused */
    void started(Event event, boolean here, Instant now) {
        String call = Objects.requireNonNull(event.call());
        Trace trace = shelf.findOrMake(Names.id(call));
        trace.call = call;
        trace.isCall = true;
        trace.group = event.group();
        trace.urgent |= !event.details().getOrDefault("priority", "normal").equals("normal");
        trace.holds.add(CONTROLLED);
        Optional<Identity> session = Identity.tryParse(event.details().getOrDefault("session", ""));
        if (session.isPresent()) {
            trace = shelf.join(trace, shelf.findOrMake(Names.session(session.get())));
        }
        Optional<Trace> attempt = Optional.ofNullable(event.user())
                .flatMap(user -> attempt(user, event.group()))
                .filter(asked -> !asked.failed || (!here && isRecent(asked, now)));
        shelf.put(attempt.isPresent() ? shelf.join(trace, attempt.get()) : trace, now);
    }

    void change(String call, Consumer<Trace> change, Instant now) {
        shelf.find(Names.id(call)).ifPresent(trace -> {
            change.accept(trace);
            shelf.put(trace, now);
        });
    }

    void ended(String call, Instant now) {
        change(call, trace -> trace.holds.remove(CONTROLLED), now);
    }

    /**
     * Keeps the trace of a request that is refused.
     *
     * @return its ID; absent if none is kept
     */
    Optional<String> refused(SipHeaders request, @Nullable Identity user, Instant now) {
        Outline outline = Outline.of(request);
        return entryOf(request).map(entry -> {
            Trace trace = entry.trace();
            trace.refused = outline.requestName(true);
            trace.ofKnownUser |= user != null;
            shelf.name(trace.refused, new Entry(trace, entry.user() == null ? user : entry.user(), false));
            String id = trace.call == null ? trace.ownId : trace.call;
            if (id == null) {
                id = UUID.randomUUID().toString();
                trace.ownId = id;
                shelf.name(Names.id(id), new Entry(trace, null, false));
            }
            shelf.put(trace, now);
            return id;
        });
    }

    private Optional<Trace> attempt(Identity user, @Nullable Identity group) {
        return shelf.find(Names.attempt(user, group)).filter(trace -> !trace.isCall && !trace.rivalled);
    }

    private static boolean isRecent(Trace trace, Instant now) {
        return !trace.touched.plus(MOMENT).isBefore(now);
    }

    private Trace ofUser(String name, Identity user) {
        Trace trace = shelf.findOrMake(name);
        shelf.name(name, new Entry(trace, user, false));
        return trace;
    }

    private Trace joined(Trace trace, String name) {
        return shelf.find(name).map(other -> shelf.join(trace, other)).orElse(trace);
    }
}
