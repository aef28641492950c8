package org.mcptt.protocol.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/**
 * Turns the bytes of an XML body into text. The JDK's parser would refuse blank lines before the declaration, and
 * would print a bad byte to standard error. In a damaged DOCTYPE it throws an unchecked exception, so it never sees one.
 */
final class XmlText {
    private static final Pattern ENCODING = Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([^\"']+)[\"']");

    private XmlText() {}

    static String decode(byte[] document) {
        Charset charset = charsetOf(document);
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(document)).toString();
            return trimmed(text.startsWith("\uFEFF") ? text.substring(1) : text);
        } catch (CharacterCodingException e) {
            throw new MalformedException("the XML body is not valid " + charset);
        }
    }

    /** Leading blank lines move behind the declaration, so that an error has the line that an editor shows. */
    private static String trimmed(String text) {
        // trim, not strip: clients written in C may count the closing NUL in Content-Length.
        String trimmed = text.trim();
        if (trimmed.isEmpty() || text.charAt(0) > ' ') {
            return trimmed;
        }
        String lineEnds = text.substring(0, text.indexOf(trimmed.charAt(0))).replaceAll("[^\r\n]", "");
        int start = trimmed.startsWith("<?") ? after(trimmed, "?>", 0) : 0;
        return trimmed.substring(0, start) + lineEnds + trimmed.substring(start);
    }

    /** Only comments and processing instructions can stand before one. */
    static boolean hasDoctype(String text) {
        int at = text.indexOf('<');
        while (text.startsWith("<?", at) || text.startsWith("<!--", at)) {
            at = text.indexOf('<', text.startsWith("<?", at) ? after(text, "?>", at + 2) : after(text, "-->", at + 4));
        }
        return text.startsWith("<!DOCTYPE", at);
    }

    private static int after(String text, String end, int from) {
        int at = text.indexOf(end, from);
        return at < 0 ? text.length() : at + end.length();
    }

    private static Charset charsetOf(byte[] document) {
        String head = new String(document, 0, Math.min(document.length, 128), StandardCharsets.ISO_8859_1);
        if (head.startsWith("\u00FE\u00FF") || head.startsWith("\u00FF\u00FE")) {
            return StandardCharsets.UTF_16;
        }
        Matcher declared = ENCODING.matcher(head);
        try {
            return declared.lookingAt() ? Charset.forName(declared.group(1)) : UTF_8;
        } catch (IllegalArgumentException e) {
            throw new MalformedException("the XML body has the unknown encoding " + Printable.of(declared.group(1)));
        }
    }
}
