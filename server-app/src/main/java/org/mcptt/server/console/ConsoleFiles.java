package org.mcptt.server.console;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's page, scripts and style sheets, which are resources beside this class. */
public final class ConsoleFiles {
    /** With no dot but that of the ending, a name can neither leave the folder nor be that of a class. */
    private static final Pattern NAME = Pattern.compile("(?:[a-z]{1,20}/)?[a-z-]{1,40}\\.(?<ending>js|css|svg)");

    private ConsoleFiles() {}

    /** A document that is ready to send. */
    public static final class Document {
        private final String type;
        private final byte[] content;

        private Document(String type, byte[] content) {
            this.type = type;
            this.content = content;
        }

        public String type() {
            return type;
        }

        public byte[] content() {
            return content;
        }
    }

    public static Document page() {
        return read("index.html", "text/html;charset=UTF-8").orElseThrow();
    }

    /** The name may be anything that a URL can hold. */
    public static Optional<Document> find(String name) {
        Matcher valid = NAME.matcher(name);
        if (!valid.matches()) {
            return Optional.empty();
        }
        return read(
                name,
                switch (valid.group("ending")) {
                    case "js" -> "text/javascript;charset=UTF-8";
                    case "css" -> "text/css;charset=UTF-8";
                    default -> "image/svg+xml";
                });
    }

    /** The Content-Security-Policy: nothing inline, no markup from text, and nothing from elsewhere but map tiles. */
    public static String policy(Optional<String> tileUrl) {
        String tiles = tileUrl.map(url -> " " + url.substring(0, url.indexOf('/', "https://".length())))
                .orElse("");
        return String.join(
                "; ",
                "default-src 'none'",
                "script-src 'self'",
                "worker-src 'self'",
                "style-src 'self'",
                "connect-src 'self'",
                "img-src 'self'" + tiles,
                "base-uri 'none'",
                "form-action 'none'",
                "frame-ancestors 'none'",
                "require-trusted-types-for 'script'",
                "trusted-types event-worker");
    }

    private static Optional<Document> read(String name, String type) {
        try (InputStream in = ConsoleFiles.class.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(new Document(type, in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
