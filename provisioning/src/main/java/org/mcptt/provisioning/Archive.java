package org.mcptt.provisioning;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.mcptt.protocol.Printable;

/** Takes the files out of a ZIP, one at a time and in memory. */
final class Archive {
    /** One file, which makes up this span of the ZIP. */
    @SuppressWarnings("ArrayRecordComponent") // it is handed on once, and never compared
    record Entry(String name, byte[] bytes, double from, double to) {}

    private static final Pattern WORKBOOK_NAME = Pattern.compile("(?is).*\\.(xls[xmb]?|ods|numbers)");
    private static final Pattern PART_OF_WORKBOOK =
            Pattern.compile("(?s)\\[Content_Types]\\.xml|mimetype|(xl|_rels|docProps)/.*|Index/.*\\.iwa");
    /** Folders, and what file managers, editors and version control leave in them. */
    private static final Pattern LITTER =
            Pattern.compile("(?i)[/~]$|(^|/)(__MACOSX/|\\.[^./]|~\\$|Thumbs\\.db$|desktop\\.ini$)");

    private static final int END_RECORD_BYTES = 22;
    private static final int END_RECORD_SIGNATURE = 0x06054b50;
    private static final int END_RECORD_COUNT_AT = 10;
    private static final int ZIP64_RECORDS_BYTES = 76;
    private static final int ZIP64_SIGNATURE = 0x06064b50;
    private static final int ZIP64_COUNT_AT = 32;
    private static final int MAX_SHORT = 0xffff;

    private Archive() {}

    static boolean isOne(byte[] bytes) {
        return FileText.startsWith(bytes, 'P', 'K', 3, 4) || FileText.startsWith(bytes, 'P', 'K', 5, 6);
    }

    static void read(String file, byte[] bytes, Consumer<Entry> reader) {
        if (WORKBOOK_NAME.matcher(file).matches()) {
            throw new Place(file, 1).error(FileText.WORKBOOK);
        }
        ByteArrayInputStream packed = new ByteArrayInputStream(bytes);
        // The charset is only for names that are not marked as UTF-8. In this one, any bytes are valid.
        try (ZipInputStream zip = new ZipInputStream(packed, StandardCharsets.ISO_8859_1)) {
            int entries = 0;
            int files = 0;
            long size = 0;
            double from = 0;
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                String path = entry.getName().replace('\\', '/');
                if (PART_OF_WORKBOOK.matcher(path).matches()) {
                    throw new Place(file, 1).error(FileText.WORKBOOK);
                }
                String name = file + "/" + Printable.of(path);
                byte[] content = FileText.bytes(name, zip);
                size += content.length;
                requireWithinLimits(file, ++entries, size);
                double to = 1 - packed.available() / (double) bytes.length;
                if (!LITTER.matcher(path).find()) {
                    requireNoArchive(name, content);
                    reader.accept(new Entry(name, content, from, to));
                    files++;
                }
                from = to;
            }
            requireWhole(file, bytes, entries);
            if (files == 0) {
                throw new ProvisioningException(file + ": the ZIP holds no files");
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new ProvisioningException(file + ": the ZIP is damaged, encrypted or not packed with Deflate: "
                    + Printable.of(Objects.requireNonNullElse(e.getMessage(), "it ends early")));
        }
    }

    private static void requireWithinLimits(String file, int entries, long size) {
        if (entries > Limits.ZIP_ENTRIES || size > (long) Limits.ZIP_MEBIBYTES << 20) {
            throw new ProvisioningException(file + ": the ZIP holds more than "
                    + (entries > Limits.ZIP_ENTRIES ? Limits.ZIP_ENTRIES + " files" : Limits.ZIP_MEBIBYTES + " MiB")
                    + "; split it");
        }
    }

    private static void requireNoArchive(String name, byte[] content) {
        if (isOne(content) && !WORKBOOK_NAME.matcher(name).matches()) {
            throw new ProvisioningException(name + ": a ZIP within a ZIP is not read; unpack it");
        }
    }

    /** To ZipInputStream, damage between two files looks like the end. The last record has their number. */
    private static void requireWhole(String file, byte[] bytes, int entries) {
        ByteBuffer zip = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int last = bytes.length - END_RECORD_BYTES;
        for (int at = last; at >= Math.max(0, last - MAX_SHORT); at--) {
            if (zip.getInt(at) == END_RECORD_SIGNATURE && countOf(zip, at) == entries) {
                return;
            }
        }
        throw new ProvisioningException(file + ": the ZIP is damaged or cut off");
    }

    private static long countOf(ByteBuffer zip, int endRecord) {
        int count = Short.toUnsignedInt(zip.getShort(endRecord + END_RECORD_COUNT_AT));
        int wide = endRecord - ZIP64_RECORDS_BYTES;
        return count == MAX_SHORT && wide >= 0 && zip.getInt(wide) == ZIP64_SIGNATURE
                ? zip.getLong(wide + ZIP64_COUNT_AT)
                : count;
    }
}
