package org.mcptt.protocol.trace;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.floor.McpcReason;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationConfiguration;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.refer.Referral;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipMessage;

/** A few words for a message. Each method throws {@link MalformedException} or {@link RefusedException} if it cannot be read. */
public final class Labels {
    private Labels() {}

    /** For a datagram of floor control, or of call control on a pre-established session. */
    public static String datagram(byte[] bytes) {
        return Stream.concat(
                        McpcMessage.read(ByteBuffer.wrap(bytes)).stream().map(Labels::callControl),
                        FloorPackets.read(bytes).stream().map(Labels::floor))
                .collect(Collectors.joining(" + "));
    }

    public static String sip(SipMessage message) {
        StringJoiner label = new StringJoiner(" ");
        McpttInfo info = McpttInfo.in(message.bodies()).orElse(McpttInfo.EMPTY);
        if (message.isRequest()) {
            label.add(message.method());
            message.headers().value("Event").ifPresent(event -> label.add(event.value()));
            if (message.method().equals("REFER")) {
                Referral referral = Referral.in(message.headers(), message.bodies());
                info = McpttInfo.in(referral.content().bodies())
                        .orElse(info)
                        .with(Parameter.REQUEST_URI, referral.target());
                label.add("(" + referral.method() + ")");
            } else if (Identity.tryParse(message.requestUri())
                    .filter(uri -> uri.user().equals("pre-established"))
                    .isPresent()) {
                label.add("pre-established session");
            }
            describeBodies(message.bodies(), info, label);
            describeEmergency(message, info, label);
            if (message.headers().first("Expires").equals(Optional.of("0"))
                    || message.headers().lists("Subscription-State", "terminated")) {
                label.add("(end)");
            }
        } else {
            label.add(message.startLine().replace("SIP/2.0 ", "")).add("(" + message.method() + ")");
            Warning.in(message.headers()).forEach(warning -> label.add('"' + warning.text() + '"'));
            describeEmergency(message, info, label);
        }
        return label.toString();
    }

    private static void describeBodies(Bodies bodies, McpttInfo info, StringJoiner label) {
        info.get(Parameter.SESSION_TYPE).ifPresent(type -> {
            label.add(type.toString());
            info.get(Parameter.CALLING_GROUP_ID)
                    .or(() -> info.get(Parameter.REQUEST_URI))
                    .ifPresent(group -> label.add(group.user()));
        });
        Stream.of(Parameter.REQUEST_TYPE, Parameter.RESPONSE_TYPE, Parameter.RELEASE_REASON)
                .flatMap(element -> info.all(element).stream())
                .forEach(value -> label.add(value.toString()));
        LocationConfiguration.in(bodies).ifPresent(configuration -> label.add("location configuration"));
        LocationRequest.in(bodies).ifPresent(request -> label.add("location request"));
        Optional<AliasPresence> aliases = AliasPresence.in(bodies);
        aliases.ifPresent(status -> label.add("functional aliases"));
        Presence.in(aliases.isPresent() ? Bodies.NONE : bodies)
                .ifPresent(presence -> label.add(presence.tuples().stream()
                        .flatMap(tuple -> tuple.affiliations().stream())
                        .map(Labels::affiliation)
                        .toList()
                        .toString()));
        ConferenceInfo.in(bodies)
                .ifPresent(state -> label.add(state.endpoints().stream()
                        .map(endpoint -> endpoint.user().user())
                        .toList()
                        .toString()));
    }

    private static void describeEmergency(SipMessage message, McpttInfo info, StringJoiner label) {
        StringJoiner words = new StringJoiner(", ", "[", "]").setEmptyValue("");
        info.get(Parameter.EMERGENCY_IND).ifPresent(on -> words.add(on ? "emergency" : "no emergency"));
        info.get(Parameter.IMMINENT_PERIL_IND).ifPresent(on -> words.add(on ? "imminent peril" : "no imminent peril"));
        info.get(Parameter.ALERT_IND).ifPresent(on -> words.add(on ? "alert" : "no alert"));
        LocationReport.in(message.bodies())
                .map(LocationReport::position)
                .ifPresent(at -> words.add(
                        String.format(Locale.ROOT, "at %.3f %.3f", at.latitudeDegrees(), at.longitudeDegrees())));
        if (info.is(Parameter.ALERT_IND_RCVD) || info.is(Parameter.EMERGENCY_IND_RCVD)) {
            words.add("receipt");
        }
        message.headers().first("Resource-Priority").ifPresent(value -> words.add("priority " + value));
        if (words.length() > 0) {
            label.add(words.toString());
        }
    }

    private static String affiliation(Presence.Entry entry) {
        Identity group = entry.group();
        Presence.Status status = entry.status();
        return (group == null ? String.valueOf(entry.client()) : group.user())
                + (status == null ? "" : " " + status.name().toLowerCase(Locale.ROOT));
    }

    private static String callControl(McpcMessage message) {
        StringJoiner label =
                new StringJoiner(" ").add(capitalised(message.type().name()));
        message.get(McpcField.GROUP_IDENTITY).flatMap(Identity::tryParse).ifPresent(group -> label.add(group.user()));
        message.get(McpcField.INVITING_USER)
                .flatMap(Identity::tryParse)
                .ifPresent(user -> label.add("from " + user.user()));
        message.get(McpcField.REASON_CODE)
                .filter(code -> code != McpcReason.ACCEPTED)
                .ifPresent(code -> label.add("(reason " + code + ")"));
        message.get(McpcField.WARNING_TEXT).ifPresent(text -> label.add('"' + text + '"'));
        return label.toString();
    }

    private static String capitalised(String word) {
        return word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT);
    }

    private static String floor(FloorMessage message) {
        StringJoiner label = new StringJoiner(" ").add("Floor");
        Arrays.stream(message.type().name().split("_")).forEach(word -> label.add(capitalised(word)));
        message.get(FloorField.GRANTED_PARTY)
                .ifPresent(talker -> label.add(
                        "by " + Identity.tryParse(talker).map(Identity::user).orElse(talker)));
        message.get(FloorField.DURATION).ifPresent(seconds -> label.add("for " + seconds + " s"));
        message.get(FloorField.QUEUE_INFO).ifPresent(queue -> label.add("(position " + queue.position() + ")"));
        message.get(FloorField.REJECT_CAUSE).ifPresent(cause -> label.add("(cause " + cause.code() + ")"));
        int indicator = message.get(FloorField.INDICATOR).orElse(0);
        if ((indicator & FloorIndicator.EMERGENCY) != 0) {
            label.add("[emergency]");
        } else if ((indicator & FloorIndicator.IMMINENT_PERIL) != 0) {
            label.add("[imminent peril]");
        }
        return label.toString();
    }
}
