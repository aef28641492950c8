package org.mcptt.server.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.FloorText;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.floor.McpcReason;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.protocol.trace.Labels;
import org.mcptt.server.listing.Times;

/** A trace as the API gives it: a column for each party, and the messages between them. */
final class Ladder {
    private record Wording(String label, boolean failure, String text) {}

    private final ObjectNode json = JsonNodeFactory.instance.objectNode();
    private final Map<String, String> partyIds = new HashMap<>();
    private final Function<Identity, Optional<String>> names;
    private final boolean severalServers;

    private Ladder(List<Shown> messages, Function<Identity, Optional<String>> names) {
        this.names = names;
        severalServers = messages.stream().map(Shown::server).distinct().count() > 1;
    }

    /** The parties are in the order in which they first appear, so the caller stands left of the server. */
    static ObjectNode of(
            String id, boolean truncated, List<Shown> messages, Function<Identity, Optional<String>> names) {
        Ladder ladder = new Ladder(messages, names);
        ladder.json.put("id", id).put("truncated", truncated).putArray("parties");
        ArrayNode rungs = ladder.json.putArray("messages");
        for (Shown message : messages) {
            Wording wording = message.floor() ? floor(message.bytes()) : sip(message.bytes());
            rungs.addObject()
                    .put("time", Times.text(message.time()))
                    .put("from", message.sent() ? ladder.server(message) : ladder.farEnd(message))
                    .put("to", message.sent() ? ladder.farEnd(message) : ladder.server(message))
                    .put("protocol", message.floor() ? "floor" : "sip")
                    .put("label", Printable.of(wording.label()))
                    .put("failure", wording.failure())
                    .put("text", wording.text());
        }
        return ladder.json;
    }

    private String server(Shown message) {
        return party(
                "server " + message.server(),
                () -> severalServers ? "Server " + message.server() : "Server",
                null,
                message.server(),
                true);
    }

    /** A user has one column, though SIP comes by way of a core and floor control does not. */
    private String farEnd(Shown message) {
        String address = NetUtil.toSocketAddressString(message.remote());
        String user = message.user();
        if (user == null) {
            // A peer uses a new port for each connection.
            String host = NetUtil.toAddressString(message.remote().getAddress());
            return party("host " + host, () -> host, null, address, false);
        }
        return party("user " + user, () -> label(Identity.of(user)), user, address, false);
    }

    private String label(Identity user) {
        return names.apply(user)
                .filter(name -> !name.isEmpty())
                .orElse(user.user().isEmpty() ? user.toString() : user.user());
    }

    private String party(String key, Supplier<String> label, @Nullable String user, String address, boolean server) {
        String next = "p" + (partyIds.size() + 1);
        return partyIds.computeIfAbsent(key, none -> {
            json.withArray("parties")
                    .addObject()
                    .put("id", next)
                    .put("label", label.get())
                    .put("user", user)
                    .put("address", address)
                    .put("server", server);
            return next;
        });
    }

    private static Wording sip(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        String startLine = text.strip().lines().findFirst().orElse("");
        return new Wording(
                Subjects.readOr(() -> Labels.sip(SipMessage.parse(bytes)), startLine),
                Outline.of(bytes).status() >= 400,
                text);
    }

    private static Wording floor(byte[] bytes) {
        String hex = HexFormat.ofDelimiter(" ").formatHex(bytes);
        return Subjects.readOr(
                () -> {
                    List<McpcMessage> control = McpcMessage.read(ByteBuffer.wrap(bytes));
                    List<FloorMessage> floor = FloorPackets.read(bytes);
                    String label = Labels.datagram(bytes);
                    return new Wording(
                            label.isEmpty() ? "RTCP" : label,
                            control.stream().anyMatch(Ladder::isFailure)
                                    || floor.stream()
                                            .anyMatch(message -> message.get(FloorField.REJECT_CAUSE)
                                                    .isPresent()),
                            FloorText.of(bytes) + "\n" + hex);
                },
                new Wording("Malformed floor message", true, hex));
    }

    private static boolean isFailure(McpcMessage message) {
        return message.type() == McpcMessage.Type.DISCONNECT
                ? message.get(McpcField.WARNING_TEXT).isPresent()
                : message.get(McpcField.REASON_CODE)
                        .filter(code -> code != McpcReason.ACCEPTED)
                        .isPresent();
    }
}
