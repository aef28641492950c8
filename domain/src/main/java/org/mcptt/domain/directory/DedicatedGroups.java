package org.mcptt.domain.directory;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;

/**
 * The entries of a user profile whose entry-info is DedicatedGroup (TS 24.484 8.3): each names the only group on which
 * the user may make that kind of request. Where there is none, any of the user's groups will do.
 */
public record DedicatedGroups(
        Optional<Identity> emergencyCall, Optional<Identity> imminentPerilCall, Optional<Identity> emergencyAlert) {
    public static final DedicatedGroups NONE =
            new DedicatedGroups(Optional.empty(), Optional.empty(), Optional.empty());

    public List<Identity> all() {
        return Stream.of(emergencyCall, imminentPerilCall, emergencyAlert)
                .flatMap(Optional::stream)
                .toList();
    }
}
