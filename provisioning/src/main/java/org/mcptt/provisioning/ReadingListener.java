package org.mcptt.provisioning;

/** Follows the reading of files, on the thread that reads. An exception that it throws ends the reading. */
public interface ReadingListener {
    ReadingListener NONE = new ReadingListener() {};

    /** A file of this size, which may be one of a ZIP, is about to be decoded. */
    default void opening(int bytes) {}

    /** How much of the present file or ZIP has been read, from 0 to 1. */
    default void progress(double fraction) {}

    /** A line about something in a document that does not take effect as it is written. */
    default void warning(String line) {}
}
