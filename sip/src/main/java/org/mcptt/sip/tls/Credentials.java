package org.mcptt.sip.tls;

import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/**
 * What one reading of the PEM files gave.
 *
 * @param chain this server's own certificate first
 * @param authorities absent where those of the Java runtime are trusted
 */
public record Credentials(SSLContext context, Certificates chain, Optional<Certificates> authorities) {
    /** Those of one file, in its order. */
    public record Certificates(Path file, List<X509Certificate> all) {}
}
