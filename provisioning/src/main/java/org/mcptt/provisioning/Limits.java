package org.mcptt.provisioning;

import java.time.Duration;

/** The bounds on what a file may hold. */
final class Limits {
    static final int FILE_MEBIBYTES = 64;
    static final int ZIP_ENTRIES = 250_000;
    /** All the files of a ZIP together, unpacked. */
    static final int ZIP_MEBIBYTES = 512;

    static final int NESTING = 16;
    static final int XML_NESTING = 32;
    /** Keys, values, lists and maps in a file, with every alias counted as what it stands for. */
    static final int VALUES = 5_000_000;
    /** Characters in any one value, before it is trimmed. */
    static final int VALUE_LENGTH = 1_000_000;

    static final int NAME_LENGTH = 255;
    static final int COUNT = 1_000_000;
    /** IDs in one list of a user profile or of a functional alias. */
    static final int LISTED_IDS = 10_000;

    static final int PRIORITY = 255;
    static final int TALKERS = 16;
    static final Duration TIMER = Duration.ofDays(30);

    private Limits() {}
}
