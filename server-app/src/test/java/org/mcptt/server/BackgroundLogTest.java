package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackgroundLogTest {
    private final Logger logger = Logger.getAnonymousLogger();
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final Queue<String> written = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Void> writing = new CompletableFuture<>();
    private final CompletableFuture<Void> disk = new CompletableFuture<>();

    private final Handler slowWriter = new Handler() {
        @Override
        public void publish(LogRecord line) {
            writing.complete(null);
            disk.join();
            written.add(line.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    @Test
    void aStuckWriterCostsLinesButHoldsNobodyUp() throws Exception {
        logger.setUseParentHandlers(false);
        logger.addHandler(slowWriter);
        BackgroundLog log = BackgroundLog.install(logger, metrics);
        logger.info("first");
        writing.get(30, TimeUnit.SECONDS);

        IntStream.range(0, BackgroundLog.MAX_QUEUED + 5).forEach(line -> logger.info("queued"));
        disk.complete(null);
        log.close();
        logger.info("last");

        assertThat(metrics.get("mcptt.log.dropped").counter().count()).isEqualTo(5);
        assertThat(written)
                .hasSize(BackgroundLog.MAX_QUEUED + 2)
                .startsWith("first")
                .endsWith("last");
    }
}
