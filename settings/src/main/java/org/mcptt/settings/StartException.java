package org.mcptt.settings;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** The server cannot start, for a reason that its operator can mend. The message is one line that names the cause. */
public final class StartException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StartException(String message) {
        super(message.strip().replaceAll("\\s*\\R\\s*", " "), null, false, false);
    }

    /** Says what could not be done to a file, and why, without the name of an exception. */
    public static StartException of(String what, IOException cause) {
        return new StartException(what + ": " + reason(cause));
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "a file of that name is in the way";
        }
        String reason = cause instanceof FileSystemException file ? file.getReason() : cause.getMessage();
        return Objects.requireNonNullElse(reason, "input or output failed");
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
