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
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a file in whichever encoding it was saved, as text whose lines end in a line feed. */
final class FileText {
    private static final int MAX_BYTES = Limits.FILE_MEBIBYTES << 20;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    /** In bytes seen as Latin-1: a UTF-8 sequence, or a word in a script that Windows-1252 does not have. */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[\\xc2-\\xc5][\\x80-\\xbf]|[\\xe1-\\xef][\\x80-\\xbf]{2}|[\\x80-\\x9f\\xa1-\\xff]{4}");

    private FileText() {}

    static String read(Path file) {
        if (Files.isDirectory(file)) {
            throw new ProvisioningException(file + ": this is a directory; name the files in it");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new ProvisioningException(
                        file + ": the file is larger than " + Limits.FILE_MEBIBYTES + " MiB; split it");
            }
            return decode(file.toString(), bytes);
        } catch (NoSuchFileException e) {
            throw new ProvisioningException(file + ": no such file");
        } catch (AccessDeniedException e) {
            throw new ProvisioningException(file + ": no permission to read the file");
        } catch (IOException e) {
            throw new ProvisioningException(file + ": cannot be read: " + e.getMessage());
        }
    }

    static String decode(String file, byte[] bytes) {
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new Place(file, 1).error("this is a workbook or an archive; save the sheet as CSV");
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
            text = withLineFeeds(new String(bytes, WINDOWS_1252));
            if (text.indexOf(0xfffd) >= 0
                    || NOT_WESTERN
                            .matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                            .find()) {
                throw place.error("the text is neither UTF-8 nor Windows-1252 throughout; save the file as UTF-8");
            }
        }
        // Text pasted from a web page has no-break spaces where YAML needs real ones.
        text = withoutMarks(text).replace((char) 0xa0, ' ');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' && c != '\n' && c != '\t') {
                throw Place.of(file, text, i)
                        .error("control character U+%04X; is this a text file?".formatted((int) c));
            }
        }
        return text;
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

    /** Byte order marks, of which joined files have several, and the end-of-file mark of DOS. */
    private static String withoutMarks(String text) {
        String bare = text.replace(Character.toString(0xfeff), "");
        return bare.endsWith(Character.toString(0x1a)) ? bare.substring(0, bare.length() - 1) : bare;
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }
}
