package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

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
        Merger merger = new Merger(new Directory());
        ProvisioningReader.read(name, FileText.decode(name, bytes), merger);
        return merger.finish();
    }
}
