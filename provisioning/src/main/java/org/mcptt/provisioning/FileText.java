package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a file in whichever encoding it was saved, as text whose lines end in a line feed. */
final class FileText {
    static final int MAX_BYTES = Limits.FILE_MEBIBYTES << 20;
    static final String WORKBOOK = "this is a workbook or an archive; save the sheet as CSV";

    private static final int DECLARATION_BYTES = 200;
    private static final Pattern XML_ENCODING =
            Pattern.compile("(?i)\\s*+<\\?xml[^>]*encoding\\s*+=\\s*+[\"']([a-z][\\w.:-]*)[\"']");
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    /** In bytes seen as Latin-1: a UTF-8 sequence, or a word in a script that Windows-1252 does not have. */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[\\xc2-\\xc5][\\x80-\\xbf]|[\\xe1-\\xef][\\x80-\\xbf]{2}|[\\x80-\\x9f\\xa1-\\xff]{4}");

    private static final String FENCE = "```";
    private static final Pattern OPENING_FENCE = Pattern.compile("(\\s*+)```\\w*+ *+(?=\\n)");

    private FileText() {}

    static byte[] read(Path file) {
        if (Files.isDirectory(file)) {
            throw new ProvisioningException(file + ": this is a directory; name the files in it");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return bytes(file.toString(), in);
        } catch (NoSuchFileException e) {
            throw new ProvisioningException(file + ": no such file");
        } catch (AccessDeniedException e) {
            throw new ProvisioningException(file + ": no permission to read the file");
        } catch (IOException e) {
            throw new ProvisioningException(file + ": cannot be read: " + e.getMessage());
        }
    }

    static byte[] bytes(String file, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new ProvisioningException(
                    file + ": the file is larger than " + Limits.FILE_MEBIBYTES + " MiB; split it");
        }
        return bytes;
    }

    static String decode(String file, byte[] bytes) {
        if (Archive.isOne(bytes) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new Place(file, 1).error(WORKBOOK);
        }
        Charset charset = unicodeForm(bytes);
        CharBuffer chars = CharBuffer.allocate(bytes.length);
        boolean valid = !charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), chars, true)
                .isError();
        String text = withLineFeeds(chars.flip());
        if (!valid) {
            Place place = Place.of(file, text, text.length());
            if (!charset.equals(UTF_8) || startsWith(bytes, 0xef, 0xbb, 0xbf)) {
                throw place.error("the text is not valid " + charset + "; save the file as UTF-8");
            }
            text = withLineFeeds(inCodePage(place, bytes));
        }
        text = withoutFence(withoutEndMark(withPlainSpaces(text)));
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' && c != '\n' && c != '\t') {
                throw Place.of(file, text, i)
                        .error("control character U+%04X; is this a text file?".formatted((int) c));
            }
        }
        return text;
    }

    private static String inCodePage(Place place, byte[] bytes) {
        String latin = new String(bytes, StandardCharsets.ISO_8859_1);
        Optional<Charset> declared = declared(latin);
        String text = new String(bytes, declared.orElse(WINDOWS_1252));
        if (text.indexOf(0xfffd) >= 0
                || (declared.isEmpty() && NOT_WESTERN.matcher(latin).find())) {
            throw place.error("the text is neither UTF-8 nor "
                    + declared.map(Charset::name).orElse("Windows-1252") + " throughout; save the file as UTF-8");
        }
        return text;
    }

    /** The code page that an XML declaration names. Editors that save in another encoding leave "UTF-8" standing. */
    private static Optional<Charset> declared(String text) {
        Matcher name = XML_ENCODING.matcher(text).region(0, Math.min(text.length(), DECLARATION_BYTES));
        return name.lookingAt() && Charset.isSupported(name.group(1))
                ? Optional.of(Charset.forName(name.group(1)))
                        .filter(charset -> !charset.name().startsWith("UTF"))
                        .map(charset -> charset.equals(StandardCharsets.ISO_8859_1) ? WINDOWS_1252 : charset)
                : Optional.empty();
    }

    /** By the byte order mark or, as every format starts with an ASCII character, by the zero bytes. */
    private static Charset unicodeForm(byte[] bytes) {
        if (startsWith(bytes, 0, 0)) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(bytes, 0xfe, 0xff) || startsWith(bytes, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (startsWith(bytes, 0xff, 0xfe) || (bytes.length >= 2 && bytes[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        return UTF_8;
    }

    private static String withLineFeeds(CharSequence text) {
        return text.toString().replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Joined files have several byte order marks, and pasted text has no-break spaces where YAML needs real ones. */
    static String withPlainSpaces(String text) {
        return text.replace(Character.toString(0xfeff), "").replace((char) 0xa0, ' ');
    }

    /** The lines around a code block that was copied from a ticket or a wiki. The other lines keep their numbers. */
    private static String withoutFence(String text) {
        Matcher opening = OPENING_FENCE.matcher(text);
        if (!opening.lookingAt() || !text.stripTrailing().endsWith("\n" + FENCE)) {
            return text;
        }
        return opening.group(1) + text.substring(opening.end(), text.lastIndexOf(FENCE));
    }

    /** The end-of-file mark of DOS. */
    private static String withoutEndMark(String text) {
        return text.endsWith(Character.toString(0x1a)) ? text.substring(0, text.length() - 1) : text;
    }

    static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }
}
