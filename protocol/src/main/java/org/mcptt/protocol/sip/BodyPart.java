package org.mcptt.protocol.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;

/** One body, or one part of a multipart body. Nobody changes the array after handing it over. */
public final class BodyPart {
    private final String type;
    private final SipHeaders headers;
    private final byte[] content;

    /**
     * Makes a part.
     *
     * @param type the media type, without parameters
     * @param headers the part's other headers, such as Content-Disposition
     */
    public BodyPart(String type, SipHeaders headers, byte[] content) {
        this.type = type.toLowerCase(Locale.ROOT);
        this.headers = headers;
        this.content = content;
    }

    public BodyPart(String type, byte[] content) {
        this(type, SipHeaders.EMPTY, content);
    }

    public String type() {
        return type;
    }

    public SipHeaders headers() {
        return headers;
    }

    public byte[] content() {
        return content;
    }

    public String text() {
        return new String(content, UTF_8);
    }
}
