package org.mcptt.server.http;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.stream.Outlet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A response that is written without blocking, and holds no thread between writes. RESTEasy's sink of events cannot
 * tell that a connection is full.
 */
final class ServletOutlet implements Outlet, WriteListener {
    private static final Logger LOG = LoggerFactory.getLogger(ServletOutlet.class);

    /** Held here, since a logger that nobody holds may be collected, and its filter with it. */
    private static final java.util.logging.Logger UNDERTOW =
            java.util.logging.Logger.getLogger("io.undertow.request.io");

    static {
        // Undertow ends a response on a thread of its own, and logs a stack trace if the reader has left by then. That
        // is how nearly every stream ends.
        UNDERTOW.setFilter(line -> !String.valueOf(line.getMessage()).startsWith("UT005088:"));
    }

    private final AsyncContext exchange;
    private final ServletOutputStream out;
    private final Runnable onChange;
    private volatile boolean started;
    private volatile @Nullable Throwable failure;

    private ServletOutlet(AsyncContext exchange, Runnable onChange) throws IOException {
        this.exchange = exchange;
        this.onChange = onChange;
        out = exchange.getResponse().getOutputStream();
    }

    /** Takes a suspended request over, so no response filter sees it. */
    static Outlet open(AsyncContext exchange, Runnable onChange) {
        exchange.setTimeout(0);
        HttpServletResponse response = (HttpServletResponse) exchange.getResponse();
        response.setContentType(MediaType.SERVER_SENT_EVENTS + ";charset=UTF-8");
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        // Or else nginx would gather the events.
        response.setHeader("X-Accel-Buffering", "no");
        try {
            ServletOutlet outlet = new ServletOutlet(exchange, onChange);
            outlet.out.setWriteListener(outlet);
            return outlet;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void onWritePossible() {
        started = true;
        onChange.run();
    }

    @Override
    public void onError(Throwable cause) {
        failure = cause;
        onChange.run();
    }

    @Override
    public boolean isReady() throws IOException {
        if (failure != null) {
            throw new IOException(failure);
        }
        return started && out.isReady();
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        try {
            out.write(bytes);
        } catch (IllegalStateException ended) {
            throw new IOException(ended);
        }
    }

    @Override
    public void flush() throws IOException {
        try {
            out.flush();
        } catch (IllegalStateException ended) {
            throw new IOException(ended);
        }
    }

    @Override
    public void close() {
        try {
            exchange.complete();
        } catch (IllegalStateException | RejectedExecutionException e) {
            LOG.debug("An event stream had ended already: {}", e.toString());
        }
    }
}
