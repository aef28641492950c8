package org.mcptt.protocol.refer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * The headers part of a URI (RFC 3261 19.1.1): the header fields and the bodies of the request that the URI stands for.
 * Each is unescaped once, here, and is plain text from then on.
 */
public record UriHeaders(SipHeaders headers, Bodies bodies) {

    static final int MAX_FIELDS = 64;

    private static final Pattern BOUNDARY = Pattern.compile("\\s*+--([^\\r\\n]++)");
    private static final Pattern NO_BOUNDARY = Pattern.compile("(?i)\\s*+multipart/[\\w-]++\\s*+");
    private static final Pattern ENTITY =
            Pattern.compile("(?i)\\s*+Content-Type\\s*+:([^\\r\\n]*+)\\r?\\n(?:[^\\r\\n]++\\r?\\n){0,8}+\\r?\\n");

    /** Reads what follows the "?". */
    public static UriHeaders parse(String escaped) {
        String[] pairs = escaped.split("&", MAX_FIELDS + 1);
        if (pairs.length > MAX_FIELDS) {
            throw new MalformedException("a URI has more than " + MAX_FIELDS + " headers");
        }
        SipHeaders headers = SipHeaders.EMPTY;
        List<byte[]> contents = new ArrayList<>();
        for (String pair : pairs) {
            String[] sides = pair.split("=", 2);
            String name = new String(unescape(sides[0]), UTF_8).strip();
            if (sides.length == 2 && name.equalsIgnoreCase("body")) {
                contents.add(unescape(sides[1]));
            } else if (sides.length == 2) {
                headers = headers.with(name, new String(unescape(sides[1]), UTF_8));
            }
        }
        // Where there are several bodies, nothing says which of them a type belongs to.
        Optional<String> type = headers.first("Content-Type")
                .filter(stated ->
                        contents.size() == 1 && !NO_BOUNDARY.matcher(stated).matches());
        return new UriHeaders(
                headers.without("Content-Type").without("Content-Length"),
                new Bodies(contents.stream()
                        .filter(content -> content.length > 0)
                        .flatMap(content -> type
                                .map(stated -> Bodies.parse(stated, content))
                                .orElseGet(() -> untyped(content))
                                .parts()
                                .stream())
                        .toList()));
    }

    /** TS 24.379 asks for no Content-Type in the URI, so a body may have to tell its own. */
    private static Bodies untyped(byte[] content) {
        String text = new String(content, ISO_8859_1);
        Matcher boundary = BOUNDARY.matcher(text);
        Matcher entity = ENTITY.matcher(text);
        if (boundary.lookingAt()) {
            return Bodies.parse(
                    "multipart/mixed;boundary="
                            + HeaderValue.quote(boundary.group(1).strip()),
                    content);
        }
        if (entity.lookingAt()) {
            return Bodies.parse(entity.group(1), Arrays.copyOfRange(content, entity.end(), content.length));
        }
        if (text.stripLeading().startsWith("v=")) {
            return Bodies.parse(SessionDescription.TYPE, content);
        }
        if (text.contains("<")) {
            return Bodies.parse(McpttInfo.TYPE, content);
        }
        throw new MalformedException(
                "the body in a URI is not multipart, SDP or XML once it is unescaped: " + Printable.of(text));
    }

    /** A "+" stays, and so does a "%" that begins no escape. */
    static byte[] unescape(String text) {
        byte[] in = text.getBytes(UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream(in.length);
        int at = 0;
        while (at < in.length) {
            boolean escape = in[at] == '%'
                    && at + 2 < in.length
                    && HexFormat.isHexDigit(in[at + 1])
                    && HexFormat.isHexDigit(in[at + 2]);
            out.write(escape ? HexFormat.fromHexDigit(in[at + 1]) * 16 + HexFormat.fromHexDigit(in[at + 2]) : in[at]);
            at += escape ? 3 : 1;
        }
        return out.toByteArray();
    }

    private static String escape(byte[] octets) {
        StringBuilder text = new StringBuilder();
        for (byte octet : octets) {
            boolean plain = octet > 0 && (Character.isLetterOrDigit(octet) || "-_.!~*'()/:+".indexOf(octet) >= 0);
            text.append(
                    plain
                            ? String.valueOf((char) octet)
                            : "%" + HexFormat.of().withUpperCase().toHexDigits(octet));
        }
        return text.toString();
    }

    /** A URI with these headers. */
    public String addTo(String uri) {
        Optional<Bodies.Encoded> body = bodies.encode();
        StringJoiner text = new StringJoiner("&", uri + "?", "").setEmptyValue(uri);
        body.map(encoded -> headers.with("Content-Type", encoded.contentType()))
                .orElse(headers)
                .fields()
                .forEach(field -> text.add(escape(field.name().getBytes(UTF_8)) + "="
                        + escape(field.value().getBytes(UTF_8))));
        body.ifPresent(encoded -> text.add("body=" + escape(encoded.content())));
        return text.toString();
    }
}
