package org.mcptt.sip.tls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TLS context that takes up changed files, so that a new certificate ends no call. Open connections are left as they are. */
public final class RenewableContext extends SSLContext {
    private static final Logger LOG = LoggerFactory.getLogger(RenewableContext.class);

    private final List<Path> files;
    private final Supplier<Credentials> reader;
    private final Present present;
    private List<String> seen;

    private RenewableContext(List<Path> files, Supplier<Credentials> reader, List<String> seen, Present present) {
        super(
                present,
                present.credentials.context().getProvider(),
                present.credentials.context().getProtocol());
        this.files = files;
        this.reader = reader;
        this.seen = seen;
        this.present = present;
    }

    static RenewableContext of(List<Path> files, Supplier<Credentials> reader) {
        List<String> seen = versions(files);
        return new RenewableContext(files, reader, seen, new Present(reader.get()));
    }

    /** Those that new connections use. */
    public Credentials credentials() {
        return present.credentials;
    }

    /** Reads the files again if one has changed, which blocks. While they cannot be used, the last good ones stay. */
    public synchronized void renew() {
        List<String> now = versions(files);
        if (now.equals(seen)) {
            return;
        }
        seen = now;
        try {
            present.credentials = reader.get();
            LOG.info("The changed files of SIP over TLS are in use");
        } catch (IllegalArgumentException e) {
            LOG.warn("The files of SIP over TLS have changed, but the old ones stay in use: {}", e.getMessage());
        }
    }

    private static List<String> versions(List<Path> files) {
        return files.stream().map(RenewableContext::version).toList();
    }

    private static String version(Path file) {
        try {
            BasicFileAttributes known = Files.readAttributes(file, BasicFileAttributes.class);
            return known.fileKey() + " " + known.size() + " " + known.lastModifiedTime() + " " + Files.isReadable(file);
        } catch (IOException e) {
            return e.toString();
        }
    }

    /** Hands each call to the context of the latest reading. */
    private static final class Present extends SSLContextSpi {
        private volatile Credentials credentials;

        Present(Credentials credentials) {
            this.credentials = credentials;
        }

        @Override
        protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random)
                throws KeyManagementException {
            throw new KeyManagementException("this context is set up from its files");
        }

        @Override
        protected SSLSocketFactory engineGetSocketFactory() {
            return credentials.context().getSocketFactory();
        }

        @Override
        protected SSLServerSocketFactory engineGetServerSocketFactory() {
            return credentials.context().getServerSocketFactory();
        }

        @Override
        protected SSLEngine engineCreateSSLEngine() {
            return credentials.context().createSSLEngine();
        }

        @Override
        protected SSLEngine engineCreateSSLEngine(String host, int port) {
            return credentials.context().createSSLEngine(host, port);
        }

        @Override
        protected SSLSessionContext engineGetServerSessionContext() {
            return credentials.context().getServerSessionContext();
        }

        @Override
        protected SSLSessionContext engineGetClientSessionContext() {
            return credentials.context().getClientSessionContext();
        }
    }
}
