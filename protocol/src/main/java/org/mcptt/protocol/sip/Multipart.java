package org.mcptt.protocol.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** Multipart bodies (RFC 2046 5.1, RFC 5621). */
final class Multipart {
    static final int MAX_PARTS = 32;
    static final int MAX_DEPTH = 4;

    private static final int MAX_BOUNDARY_LENGTH = 200;
    private static final MimeConfig CONFIG =
            MimeConfig.custom().setMaxLineLen(-1).setMaxHeaderCount(32).build();

    private Multipart() {}

    static List<BodyPart> read(String contentType, byte[] body) {
        List<BodyPart> parts = new ArrayList<>();
        collect(SipHeaders.of("Content-Type", contentType), body, 1, parts);
        return parts;
    }

    private static void collect(SipHeaders headers, byte[] body, int depth, List<BodyPart> parts) {
        HeaderValue type = HeaderValue.parse(headers.first("Content-Type").orElse("text/plain"));
        if (!type.value().toLowerCase(Locale.ROOT).startsWith("multipart/")) {
            if (parts.size() == MAX_PARTS) {
                throw new MalformedException("the body has more than " + MAX_PARTS + " parts");
            }
            parts.add(new BodyPart(type.value(), headers.without("Content-Type").without("Content-Length"), body));
            return;
        }
        if (depth > MAX_DEPTH) {
            throw new MalformedException("multipart bodies are nested more than " + MAX_DEPTH + " deep");
        }
        String boundary = type.parameter("boundary")
                .filter(text -> !text.isBlank() && text.length() <= MAX_BOUNDARY_LENGTH)
                .orElseThrow(() -> new MalformedException("the multipart Content-Type has no usable boundary"));
        int before = parts.size();
        try {
            split(boundary, body, (partHeaders, content) -> collect(partHeaders, content, depth + 1, parts));
        } catch (IOException | MimeException e) {
            throw new MalformedException(
                    "the multipart body cannot be read: " + Printable.of(String.valueOf(e.getMessage())));
        }
        if (parts.size() == before) {
            throw new MalformedException("the multipart body has no part with the boundary " + Printable.of(boundary));
        }
    }

    private static void split(String boundary, byte[] body, BiConsumer<SipHeaders, byte[]> onPart)
            throws IOException, MimeException {
        MimeTokenStream stream = new MimeTokenStream(CONFIG);
        stream.parseHeadless(
                new ByteArrayInputStream(body), "multipart/mixed; boundary=" + HeaderValue.quote(boundary));
        SipHeaders headers = SipHeaders.EMPTY;
        for (EntityState state = stream.getState(); state != EntityState.T_END_OF_STREAM; state = stream.next()) {
            switch (state) {
                case T_START_BODYPART -> {
                    // One level at a time, so that the depth is ours to limit.
                    stream.setRecursionMode(RecursionMode.M_FLAT);
                    headers = SipHeaders.EMPTY;
                }
                case T_FIELD ->
                    headers = headers.with(
                            stream.getField().getName(), stream.getField().getBody());
                case T_BODY ->
                    onPart.accept(
                            headers.without("Content-Transfer-Encoding"),
                            stream.getDecodedInputStream().readAllBytes());
                default -> {}
            }
        }
    }

    /** Written as plainly as can be, for clients that read narrowly: CRLF, an unquoted boundary, no preamble. */
    static Bodies.Encoded write(List<BodyPart> parts) {
        String boundary = boundaryFor(parts);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (BodyPart part : parts) {
            StringBuilder head = new StringBuilder("--" + boundary + "\r\nContent-Type: " + part.type() + "\r\n");
            part.headers()
                    .fields()
                    .forEach(field -> head.append(field.name())
                            .append(": ")
                            .append(field.value())
                            .append("\r\n"));
            out.writeBytes(head.append("\r\n").toString().getBytes(UTF_8));
            out.writeBytes(part.content());
            out.writeBytes("\r\n".getBytes(UTF_8));
        }
        out.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return new Bodies.Encoded("multipart/mixed;boundary=" + boundary, SipHeaders.EMPTY, out.toByteArray());
    }

    private static String boundaryFor(List<BodyPart> parts) {
        String boundary = "mcptt";
        while (anyHolds(parts, "--" + boundary)) {
            boundary = "mcptt-" + UUID.randomUUID();
        }
        return boundary;
    }

    private static boolean anyHolds(List<BodyPart> parts, String text) {
        return parts.stream().anyMatch(part -> new String(part.content(), ISO_8859_1).contains(text));
    }
}
