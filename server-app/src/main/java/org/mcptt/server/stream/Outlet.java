package org.mcptt.server.stream;

import java.io.IOException;

/** The connection to one reader. No method blocks, and one thread at a time calls them. */
public interface Outlet {
    /** False while the connection is full. It throws once the reader has gone. */
    boolean isReady() throws IOException;

    /** Call it only when the outlet is ready. */
    void write(byte[] bytes) throws IOException;

    /** Likewise. */
    void flush() throws IOException;

    void close();
}
