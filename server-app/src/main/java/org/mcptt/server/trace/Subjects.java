package org.mcptt.server.trace;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.UserRequest;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.Request;

/** What a request is about. One that is refused may be unreadable, and then says less. */
final class Subjects {
    private Subjects() {}

    static Request request(Clue.Refused refused) {
        SipHeaders headers = refused.headers();
        Identity to = headers.value("To")
                .flatMap(value -> Identity.tryParse(value.value()))
                .orElse(Mcptt.ANONYMOUS);
        Bodies bodies =
                readOr(() -> Bodies.parse(headers.first("Content-Type").orElse(null), refused.body()), Bodies.NONE);
        return new Request(refused.method(), to, headers, bodies, refused.source());
    }

    static McpttInfo info(Request request) {
        return readOr(request::info, McpttInfo.EMPTY);
    }

    /** Absent for a private call. */
    static @Nullable Identity groupOfCall(McpttInfo info) {
        return Invitation.privateType(info, true).isPresent()
                ? null
                : info.get(Parameter.CALLING_GROUP_ID)
                        .or(() -> info.get(Parameter.REQUEST_URI))
                        .orElse(null);
    }

    /** The group of a call is given even if there is no such group: that may be just what is wrong. */
    static Optional<Identity> group(Request request, Predicate<Identity> isGroup) {
        McpttInfo info = info(request);
        if (request.method().equals("INVITE")) {
            return Optional.ofNullable(groupOfCall(info));
        }
        List<Identity> affiliations = readOr(() -> Presence.in(request.bodies()), Optional.<Presence>empty()).stream()
                .flatMap(presence -> presence.tuples().stream())
                .flatMap(tuple -> tuple.affiliations().stream())
                .flatMap(entry -> Stream.ofNullable(entry.group()))
                .distinct()
                .toList();
        return affiliations.size() == 1
                ? Optional.of(affiliations.get(0))
                : info.get(Parameter.CALLING_GROUP_ID)
                        .or(() -> info.get(Parameter.REQUEST_URI).filter(isGroup));
    }

    /** In an operator's words. */
    static String words(Request request, boolean toGroup, boolean toSessionService) {
        McpttInfo info = info(request);
        boolean inDialog =
                request.headers().value("To").filter(to -> to.has("tag")).isPresent();
        return switch (request.method()) {
            case "REGISTER" -> "Log-on";
            case "INVITE" -> inDialog ? change(info) : call(info, toGroup, toSessionService);
            case "UPDATE" -> change(info);
            case "REFER" -> (toGroup ? "Group call" : "Call") + " on a pre-established session";
            case "PUBLISH" -> publication(request);
            case "SUBSCRIBE" ->
                switch (request.event()) {
                    case "conference" -> "Subscription to a call's participants";
                    case "presence" -> "Subscription to affiliations or aliases";
                    default -> "Subscription";
                };
            case "MESSAGE" -> message(info);
            case "BYE" -> "Leaving a call";
            case "CANCEL" -> "Cancelling a call";
            default -> "SIP " + Printable.of(request.method());
        };
    }

    private static String call(McpttInfo info, boolean toGroup, boolean toSessionService) {
        String kind = toGroup ? "group call" : "private call";
        if (info.is(Parameter.EMERGENCY_IND)) {
            return "Emergency " + kind;
        }
        if (info.is(Parameter.IMMINENT_PERIL_IND)) {
            return "Imminent peril " + kind;
        }
        if (toGroup) {
            return "Group call";
        }
        if (info.equals(McpttInfo.EMPTY)) {
            return toSessionService ? "Pre-established session" : "Call";
        }
        return info.get(Parameter.SESSION_TYPE).equals(Optional.of(SessionType.AMBIENT_LISTENING))
                ? "Ambient listening"
                : "Private call";
    }

    private static String change(McpttInfo info) {
        return info.hasIndicators() ? "Change of a call's priority" : "Change of a call";
    }

    private static String publication(Request request) {
        if (request.event().equals("poc-settings")) {
            return info(request).get(Parameter.ACCESS_TOKEN).isPresent() ? "Log-on" : "Service settings";
        }
        return readOr(() -> AliasPresence.in(request.bodies()).isPresent(), false) ? "Functional alias" : "Affiliation";
    }

    private static String message(McpttInfo info) {
        if (info.is(Parameter.ALERT_IND)) {
            return "Emergency alert";
        }
        if (info.hasIndicators()) {
            return "Cancelling an emergency or alert";
        }
        return UserRequest.isIn(info) ? "Request to another user" : "Message";
    }

    static <T> T readOr(Supplier<T> reading, T otherwise) {
        try {
            return reading.get();
        } catch (MalformedException | RefusedException e) {
            return otherwise;
        }
    }
}
