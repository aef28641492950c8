package org.mcptt.controlling.groupcall;

import java.time.Duration;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.media.MediaPlane;

/**
 * What the calls of all groups share.
 *
 * @param answerTimeout how long an invited member may take to answer
 */
public record CallEnvironment(
        ServiceIdentities identities,
        Directory directory,
        MediaPlane media,
        RunningCalls running,
        Duration answerTimeout) {}
