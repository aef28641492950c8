package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.protocol.Identity;

/** Reads files that exist only in memory. */
final class Samples {
    static final Identity ALICE = Identity.of("sip:alice@example.org");
    static final Identity BOB = Identity.of("sip:bob@example.org");
    static final Identity FIRE = Identity.of("sip:fire@example.org");

    private Samples() {}

    static Provisioning read(String... namesAndTexts) {
        return read(new Directory(), namesAndTexts);
    }

    static Provisioning read(Directory known, String... namesAndTexts) {
        Merger merger = new Merger(known);
        for (int i = 0; i < namesAndTexts.length; i += 2) {
            String name = namesAndTexts[i];
            ProvisioningReader.read(name, FileText.decode(name, namesAndTexts[i + 1].getBytes(UTF_8)), merger);
        }
        return merger.finish();
    }

    static Provisioning read(String name, byte[] bytes) {
        return ProvisioningReader.read(name, bytes, new Directory(), ReadingListener.NONE);
    }

    static Directory directory(Provisioning entries) {
        Directory directory = new Directory();
        entries.users().forEach(directory::put);
        entries.groups().forEach(directory::put);
        entries.aliases().forEach(directory::put);
        return directory;
    }

    static byte[] zip(String... namesAndTexts) {
        return zip(Stream.of(namesAndTexts).map(text -> text.getBytes(UTF_8)).toList());
    }

    static byte[] zip(List<byte[]> namesAndContents) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(1);
            for (int i = 0; i < namesAndContents.size(); i += 2) {
                zip.putNextEntry(new ZipEntry(new String(namesAndContents.get(i), UTF_8)));
                zip.write(namesAndContents.get(i + 1));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
