package org.mcptt.provisioning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.GroupType;

/** Refuses the call policies whose values are each in range, but cannot go together. */
final class PolicyCheck {
    private PolicyCheck() {}

    /** @param placeOf where the file gives a key */
    static void require(CallPolicy policy, GroupType type, Function<String, Place> placeOf) {
        int toStart = policy.minimumToStart();
        if (type == GroupType.PREARRANGED && policy.maxParticipants().orElse(Integer.MAX_VALUE) <= toStart) {
            throw placeOf.apply("max-participants")
                    .error("no call could start: max-participants must be at least " + (toStart + 1)
                            + ", for the caller and a minimum-to-start of " + toStart);
        }
        // Each of these says in its own way what a request does to a floor that is taken.
        List<String> chosen = new ArrayList<>();
        if (policy.audioCutIn()) {
            chosen.add("audio-cut-in");
        }
        if (policy.dualFloor()) {
            chosen.add("dual-floor");
        }
        if (policy.maxTalkers() > 1) {
            chosen.add("max-talkers");
        }
        if (chosen.size() > 1) {
            throw placeOf.apply(chosen.get(1))
                    .error(
                            String.join(" and ", chosen)
                                    + " exclude each other; a group can have one of audio-cut-in, dual-floor and max-talkers above 1");
        }
    }
}
