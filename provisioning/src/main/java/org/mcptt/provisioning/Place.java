package org.mcptt.provisioning;

import org.mcptt.protocol.Printable;

/** A line of a file, counted from 1. */
record Place(String file, int line) {
    /** The line that holds this index of the file's text. */
    static Place of(String file, CharSequence text, int index) {
        return new Place(
                file, 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count());
    }

    ProvisioningException error(String cause) {
        return new ProvisioningException(with(cause));
    }

    String with(String text) {
        return file + ": line " + line + ": " + text;
    }

    static String quote(String text) {
        return '"' + Printable.of(text) + '"';
    }
}
