package org.mcptt.persistence;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.Set;
import org.mcptt.domain.store.AffiliationStore;

/** Affiliates one user after another and prints the number of each that is confirmed, until its input closes. */
final class AffiliatingProcess {
    private AffiliatingProcess() {}

    public static void main(String[] args) throws IOException {
        AffiliationStore store =
                Database.open(args[0], null, null, new SimpleMeterRegistry()).affiliations();
        Thread writing = new Thread(() -> {
            for (int i = 0; ; i++) {
                store.save(Samples.FIRE, Samples.userId(i), Set.of(Samples.HANDHELD))
                        .toCompletableFuture()
                        .join();
                System.out.println(i);
            }
        });
        writing.setDaemon(true);
        writing.start();
        System.in.readAllBytes();
    }
}
