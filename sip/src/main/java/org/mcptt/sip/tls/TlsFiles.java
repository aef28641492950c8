package org.mcptt.sip.tls;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a TLS context from PEM files. */
public final class TlsFiles {
    private static final Logger LOG = LoggerFactory.getLogger(TlsFiles.class);

    private TlsFiles() {}

    /**
     * Throws {@link IllegalArgumentException} with one line that names the file and its fault.
     *
     * @param certificate this server's own, followed by any intermediate ones
     * @param authorities whose certificates are trusted; if absent, those of the Java runtime
     */
    public static SSLContext context(Path certificate, Path key, Optional<Path> authorities) {
        return RenewableContext.of(
                Stream.concat(Stream.of(certificate, key), authorities.stream()).toList(),
                () -> read(certificate, key, authorities));
    }

    private static Credentials read(Path certificate, Path key, Optional<Path> authorities) {
        List<X509Certificate> chain = PemFile.read(certificate).certificates();
        warnIfOutOfDate(certificate, chain.get(0));
        try {
            KeyStore own = emptyStore();
            own.setKeyEntry(
                    "own",
                    PrivateKeys.matching(chain.get(0).getPublicKey(), PemFile.read(key)),
                    new char[0],
                    chain.toArray(X509Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, new char[0]);
            Optional<Credentials.Certificates> trusted = authorities.map(file ->
                    new Credentials.Certificates(file, PemFile.read(file).certificates()));
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trusted.isPresent() ? trusting(trusted.get().all()) : null);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return new Credentials(context, new Credentials.Certificates(certificate, chain), trusted);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException(certificate + ": " + e.getMessage(), e);
        }
    }

    private static KeyStore trusting(List<X509Certificate> authorities) throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        for (X509Certificate authority : authorities) {
            store.setCertificateEntry("authority " + store.size(), authority);
        }
        return store;
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    /** The server still starts: its other transports may carry emergency calls. */
    private static void warnIfOutOfDate(Path file, X509Certificate certificate) {
        try {
            certificate.checkValidity();
        } catch (CertificateException e) {
            LOG.warn("Peers will refuse the certificate in {}, which is not valid now ({})", file, e.getMessage());
        }
    }
}
