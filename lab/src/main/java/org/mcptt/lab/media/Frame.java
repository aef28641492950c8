package org.mcptt.lab.media;

import java.util.HexFormat;

/** 20 ms of speech, as the bits that the codec made, whichever way they are packed. */
public record Frame(String hex) {
    static Frame of(byte[] bits) {
        return new Frame(HexFormat.of().formatHex(bits));
    }

    byte[] bits() {
        return HexFormat.of().parseHex(hex);
    }
}
