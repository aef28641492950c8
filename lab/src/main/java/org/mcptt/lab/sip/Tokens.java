package org.mcptt.lab.sip;

import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Tags, branches and Call-IDs. */
final class Tokens {
    private Tokens() {}

    static String next() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }
}
