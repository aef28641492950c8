package org.mcptt.provisioning;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes CSV that is safe to open: a spreadsheet takes none of its cells for a formula. */
public final class Spreadsheet {
    /** Where a cell begins, also for a spreadsheet whose locale makes it split at semicolons or tabs. */
    private static final String START = "(?<![^;\\t\\r\\n])";
    /** Apostrophes that are already there count too, so that the one added can be told from them. */
    private static final String FORMULA = "(?=['\"\\h&&[^\\t]]*+[-=+@\\t\\r\\uff1d\\uff0b\\uff0d\\uff20])";

    private static final Pattern UNGUARDED = Pattern.compile(START + FORMULA);
    private static final Pattern GUARDED = Pattern.compile(START + "'" + FORMULA);

    private Spreadsheet() {}

    /** RFC 4180. Pass each value that a user may have chosen through {@link #cell}. */
    public static CSVPrinter printer(Appendable out) {
        try {
            return new CSVPrinter(out, CSVFormat.RFC4180);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Puts an apostrophe before whatever could start a formula. */
    public static String cell(String text) {
        return UNGUARDED.matcher(text).replaceAll("'");
    }

    /** The text of which {@link #cell} made this. */
    static String text(String cell) {
        return cell.indexOf('\'') < 0 ? cell : GUARDED.matcher(cell).replaceAll("");
    }
}
