package org.mcptt.sip.host;

import gov.nist.core.StackLogger;
import java.util.Properties;
import org.mcptt.protocol.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The transaction layer's log. Its complaints are about peers, and reach the server's log at debug level only. */
public final class StackLog implements StackLogger {
    private static final Logger LOG = LoggerFactory.getLogger(StackLog.class);

    @Override
    public void logException(Throwable cause) {
        LOG.debug("In the SIP stack", cause);
    }

    @Override
    public void logFatalError(String message) {
        LOG.error("In the SIP stack: {}", Printable.of(message));
    }

    @Override
    public void logError(String message) {
        LOG.debug("In the SIP stack: {}", Printable.of(message));
    }

    @Override
    public void logError(String message, Exception cause) {
        LOG.debug("In the SIP stack: {}", Printable.of(message), cause);
    }

    @Override
    public void logWarning(String message) {
        logError(message);
    }

    @Override
    public boolean isLoggingEnabled() {
        return false;
    }

    @Override
    public boolean isLoggingEnabled(int level) {
        return false;
    }

    @Override
    public String getLoggerName() {
        return LOG.getName();
    }

    @Override
    public int getLineCount() {
        return 0;
    }

    @Override
    public void logInfo(String message) {}

    @Override
    public void logDebug(String message) {}

    @Override
    public void logDebug(String message, Exception cause) {}

    @Override
    public void logTrace(String message) {}

    @Override
    public void logStackTrace() {}

    @Override
    public void logStackTrace(int level) {}

    @Override
    public void disableLogging() {}

    @Override
    public void enableLogging() {}

    @Override
    public void setBuildTimeStamp(String stamp) {}

    @Override
    public void setStackProperties(Properties properties) {}
}
