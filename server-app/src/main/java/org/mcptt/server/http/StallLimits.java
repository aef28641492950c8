package org.mcptt.server.http;

import io.undertow.server.handlers.BlockingReadTimeoutHandler;
import io.undertow.server.handlers.BlockingWriteTimeoutHandler;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import jakarta.servlet.ServletContext;
import java.time.Duration;

/** Frees a thread whose client has stopped sending or reading. The listener's own time-outs would also end event streams. */
public final class StallLimits implements ServletExtension {
    private static final Duration SILENCE = Duration.ofSeconds(20);

    @Override
    public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
        deployment.addInitialHandlerChainWrapper(next -> BlockingReadTimeoutHandler.builder()
                .readTimeout(SILENCE)
                .nextHandler(BlockingWriteTimeoutHandler.builder()
                        .writeTimeout(SILENCE)
                        .nextHandler(next)
                        .build())
                .build());
    }
}
