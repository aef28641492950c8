package org.mcptt.sip.host;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.time.Duration;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.sip.transport.Lane;

/** Runs each timer of the transaction layer on the lane that started it. */
public final class StackTimer implements SipTimer {
    @Override
    public boolean schedule(SIPStackTimerTask task, long delayMillis) {
        task.setSipTimerTask(Lane.current().schedule(Duration.ofMillis(delayMillis), task::runTask));
        return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delayMillis, long periodMillis) {
        task.setSipTimerTask(
                Lane.current().repeat(Duration.ofMillis(delayMillis), Duration.ofMillis(periodMillis), task::runTask));
        return true;
    }

    @Override
    public boolean cancel(@Nullable SIPStackTimerTask task) {
        if (task != null && task.getSipTimerTask() instanceof Timeout timeout) {
            task.cleanUpBeforeCancel();
            timeout.cancel();
            return true;
        }
        return false;
    }

    @Override
    public void start(SipStackImpl stack, Properties properties) {}

    @Override
    public boolean isStarted() {
        return true;
    }

    @Override
    public void stop() {}
}
