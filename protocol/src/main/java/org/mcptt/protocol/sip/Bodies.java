package org.mcptt.protocol.sip;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;

/** The bodies of a message as a flat list, whether it had none, one, or a multipart of several. */
public record Bodies(List<BodyPart> parts) {
    public static final Bodies NONE = new Bodies(List.of());

    public Bodies {
        parts = List.copyOf(parts);
    }

    public static Bodies of(BodyPart... parts) {
        return new Bodies(List.of(parts));
    }

    /** Reads a message body; throws {@link MalformedException} if it is not what its Content-Type says. */
    public static Bodies parse(@Nullable String contentType, byte[] body) {
        if (body.length == 0) {
            return NONE;
        }
        if (contentType == null) {
            throw new MalformedException("the message has a body and no Content-Type");
        }
        return new Bodies(Multipart.read(contentType, body));
    }

    public Bodies with(BodyPart part) {
        return new Bodies(Stream.concat(parts.stream(), Stream.of(part)).toList());
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    /** The parts of one type. The "+xml" suffix may be missing: early releases of TS 24.379 leave it out. */
    public List<BodyPart> all(String type) {
        return parts.stream()
                .filter(part -> part.type().equals(type) || type.equals(part.type() + "+xml"))
                .toList();
    }

    /** The part of one type. Two of them are refused, since nothing says which one counts. */
    public Optional<BodyPart> find(String type) {
        List<BodyPart> found = all(type);
        if (found.size() > 1) {
            throw new MalformedException("the message has " + found.size() + " " + type + " bodies");
        }
        return found.stream().findFirst();
    }

    /** The one body that goes on the wire: the only part, or a multipart/mixed of them all. */
    public Optional<Encoded> encode() {
        if (parts.size() > 1) {
            return Optional.of(Multipart.write(parts));
        }
        return parts.stream().findFirst().map(part -> new Encoded(part.type(), part.headers(), part.content()));
    }

    /** A message body, its Content-Type, and further headers that belong to the message with it. */
    @SuppressWarnings("ArrayRecordComponent") // a carrier on the way to the socket, never compared
    public record Encoded(String contentType, SipHeaders headers, byte[] content) {}
}
