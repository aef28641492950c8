package org.mcptt.server.directory;

import org.mcptt.domain.directory.DirectoryChange;

/** What a change of the directory does to the running server. */
public interface Effects {
    /** Throws {@link ConflictException} for a change that a running server cannot follow. */
    void check(DirectoryChange change);

    /**
     * Puts a change that is stored into the directory, and has calls and clients follow it.
     *
     * @return what is to be done, by one node alone, once all nodes have the change
     */
    Runnable apply(DirectoryChange change);
}
