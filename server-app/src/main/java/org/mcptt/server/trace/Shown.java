package org.mcptt.server.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Capture;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.trace.Secrets;

/**
 * A message as it may leave its node: with its secrets masked.
 *
 * @param server the SIP address of the node that captured it
 * @param user whose radio is at the far end, where that is known
 */
@SuppressWarnings("ArrayRecordComponent") // never changed, never compared
record Shown(
        Instant time,
        String server,
        boolean floor,
        String transport,
        InetSocketAddress local,
        InetSocketAddress remote,
        boolean sent,
        @Nullable String user,
        byte[] bytes) {
    /** In the order of their capture. */
    static List<Shown> of(List<Kept> messages, String server) {
        // A request is captured before anybody knows whose it is, but its response is not.
        Map<String, Identity> byCallId = new HashMap<>();
        messages.stream()
                .filter(message -> message.user() != null)
                .forEach(message -> byCallId.put(callId(message), message.user()));
        byCallId.remove("");
        return messages.stream()
                .sorted(Comparator.comparingLong(Kept::number))
                .map(message -> {
                    Capture capture = message.capture();
                    boolean floor = capture.protocol() == Capture.Protocol.FLOOR;
                    Identity user = message.user() == null ? byCallId.get(callId(message)) : message.user();
                    return new Shown(
                            message.time(),
                            server,
                            floor,
                            capture.transport(),
                            capture.local(),
                            capture.remote(),
                            capture.sent(),
                            user == null ? null : user.toString(),
                            floor ? Secrets.maskedDatagram(capture.bytes()) : Secrets.maskedSip(capture.bytes()));
                })
                .toList();
    }

    private static String callId(Kept message) {
        return message.capture().protocol() == Capture.Protocol.SIP
                ? Outline.of(message.capture().bytes()).callId()
                : "";
    }

    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("time", time.toString())
                .put("server", server)
                .put("floor", floor)
                .put("transport", transport)
                .put("sent", sent)
                .put("user", user)
                .put("bytes", Base64.getEncoder().encodeToString(bytes));
        json.putArray("local").add(NetUtil.toAddressString(local.getAddress())).add(local.getPort());
        json.putArray("remote")
                .add(NetUtil.toAddressString(remote.getAddress()))
                .add(remote.getPort());
        return json;
    }

    static Shown fromJson(JsonNode json) {
        return new Shown(
                Instant.parse(json.path("time").asText()),
                json.path("server").asText(),
                json.path("floor").asBoolean(),
                json.path("transport").asText(),
                address(json.path("local")),
                address(json.path("remote")),
                json.path("sent").asBoolean(),
                json.path("user").textValue(),
                Base64.getDecoder().decode(json.path("bytes").asText()));
    }

    private static InetSocketAddress address(JsonNode json) {
        return new InetSocketAddress(
                NetUtil.createInetAddressFromIpAddressString(json.path(0).asText()),
                json.path(1).asInt());
    }
}
