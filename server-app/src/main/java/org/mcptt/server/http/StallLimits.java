package org.mcptt.server.http;

import io.undertow.server.HttpHandler;
import io.undertow.server.handlers.BlockingReadTimeoutHandler;
import io.undertow.server.handlers.BlockingWriteTimeoutHandler;
import io.undertow.server.handlers.RequestBufferingHandler;
import io.undertow.server.handlers.RequestLimitingHandler;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import jakarta.servlet.ServletContext;
import java.time.Duration;

/** Frees a thread whose client has stopped sending or reading. The listener's own time-outs would also end event streams. */
public final class StallLimits implements ServletExtension {
    private static final Duration SILENCE = Duration.ofSeconds(20);
    private static final int MAX_WITH_BODY = 6;

    @Override
    public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
        deployment.addInitialHandlerChainWrapper(next -> BlockingReadTimeoutHandler.builder()
                .readTimeout(SILENCE)
                .nextHandler(BlockingWriteTimeoutHandler.builder()
                        .writeTimeout(SILENCE)
                        .nextHandler(rationingBodies(next))
                        .build())
                .build());
    }

    /**
     * A thread waits for a request's body even if no route reads it. So a short body is gathered without one, and requests with a
     * body share a few. Clients that stall in one then leave threads for cancelling an emergency.
     */
    private static HttpHandler rationingBodies(HttpHandler next) {
        HttpHandler withBody = new RequestBufferingHandler(new RequestLimitingHandler(MAX_WITH_BODY, next), 1);
        return exchange -> (exchange.isRequestComplete() ? next : withBody).handleRequest(exchange);
    }
}
