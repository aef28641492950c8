package org.mcptt.persistence;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The journal on disk: a line with the version of the format, then records, then zeros. For one thread at a time. */
final class JournalFile {
    /**
     * What a file holds.
     *
     * @param records in the order of their numbers
     * @param damaged whether there is anything else, such as a record that was being written when the server died
     */
    record Contents(List<JournalRecord> records, boolean damaged) {}

    static final String NAME = "emergency.journal";
    static final int VERSION = 2;
    /** Written ahead as zeros: the disk that has stopped an embedded database by filling up is this one too. */
    static final int RESERVED_BYTES = 1 << 20;

    private static final int MAX_READ_BYTES = 256 << 20;
    private static final String TITLE = "mcptt emergency journal ";
    private static final byte[] HEADER = (TITLE + VERSION + "\n").getBytes(US_ASCII);
    private static final Pattern ANY_HEADER = Pattern.compile(TITLE + "(\\d{1,4})\n");

    private final Path path;
    private long end = HEADER.length;
    private boolean named;

    JournalFile(Path dataDir) {
        path = dataDir.toAbsolutePath().resolve(NAME);
    }

    Path path() {
        return path;
    }

    /** Finds every sound record, also those behind a damaged one. */
    Contents read() throws IOException {
        if (Files.notExists(path)) {
            return new Contents(List.of(), false);
        }
        if (Files.size(path) > MAX_READ_BYTES) {
            throw new IOException("it is larger than any journal");
        }
        byte[] bytes = Files.readAllBytes(path);
        Matcher header = ANY_HEADER.matcher(new String(bytes, 0, Math.min(bytes.length, 2 * HEADER.length), US_ASCII));
        boolean titled = header.lookingAt();
        if (titled && Integer.parseInt(header.group(1)) > VERSION) {
            throw new IOException("its format, version " + header.group(1) + ", is that of a newer release");
        }
        ByteBuffer file = ByteBuffer.wrap(bytes);
        // An append that failed may have left a record behind, which was then written again.
        Map<Long, JournalRecord> records = new TreeMap<>();
        boolean damaged = false;
        int offset = titled ? header.end() : 0;
        while (offset < bytes.length) {
            Optional<JournalRecord> found = JournalRecord.at(file, offset);
            found.ifPresent(record -> records.put(record.number(), record));
            damaged |= found.isEmpty() && bytes[offset] != 0;
            offset += found.isPresent() ? found.get().size() : 1;
        }
        return new Contents(List.copyOf(records.values()), damaged);
    }

    /** Keeps a copy for the operator, in the place of any earlier one with this ending. */
    Path copyAs(String ending) throws IOException {
        return Files.copy(path, path.resolveSibling(NAME + ending), StandardCopyOption.REPLACE_EXISTING);
    }

    /** The bytes of the records. */
    long used() {
        return end - HEADER.length;
    }

    /** Whether the file is there, under a name that has been synced. */
    boolean isInPlace() {
        return named && Files.exists(path);
    }

    /** Returns once the records are on the disk. If it fails, the next append takes their place. */
    void append(List<JournalRecord> records) throws IOException {
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
            write(file.position(end), records);
            file.force(false);
            end = file.position();
        }
    }

    /** Puts a new file with only these records in the place of the old one. A crash leaves the one or the other. */
    void replace(List<JournalRecord> records) throws IOException {
        Path fresh = path.resolveSibling(NAME + ".new");
        try (FileChannel file = FileChannel.open(
                fresh, StandardOpenOption.WRITE, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING)) {
            write(file, ByteBuffer.wrap(HEADER));
            write(file, records);
            long written = file.position();
            write(file, ByteBuffer.allocate(RESERVED_BYTES));
            file.force(true);
            Files.move(fresh, path, StandardCopyOption.ATOMIC_MOVE);
            named = false;
            end = written;
        } finally {
            Files.deleteIfExists(fresh);
        }
        syncName();
    }

    /**
     * Leaves no records, so the database must have them all. A disk with no room for a new file keeps the old one, and the
     * space that it has set aside.
     */
    void clear() throws IOException {
        try {
            replace(List.of());
        } catch (IOException noNewFile) {
            if (!Files.isRegularFile(path)) {
                throw noNewFile;
            }
            try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
                write(file, ByteBuffer.wrap(HEADER));
                while (file.position() < file.size()) {
                    write(file, ByteBuffer.allocate((int) Math.min(RESERVED_BYTES, file.size() - file.position())));
                }
                file.force(false);
            }
            end = HEADER.length;
            syncName();
        }
    }

    private void syncName() throws IOException {
        try (FileChannel directory = FileChannel.open(path.resolveSibling("."), StandardOpenOption.READ)) {
            directory.force(true);
        }
        named = true;
    }

    private static void write(FileChannel file, List<JournalRecord> records) throws IOException {
        for (JournalRecord record : records) {
            write(file, record.toBytes());
        }
    }

    private static void write(FileChannel file, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }
}
