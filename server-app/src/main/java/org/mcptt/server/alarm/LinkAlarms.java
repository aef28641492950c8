package org.mcptt.server.alarm;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.mcptt.protocol.Printable;
import org.mcptt.sip.hop.HopState;

/** The alarms of cores, partners and cluster nodes that are out of reach. */
public final class LinkAlarms {
    private LinkAlarms() {}

    public static void watchHops(Alarms alarms, Supplier<List<HopState>> hops) {
        alarms.diagnose(Alarm.CORE_LINK, () -> cores(hops.get(), false));
        alarms.diagnose(Alarm.CORE_UNREACHABLE, () -> cores(hops.get(), true));
        alarms.diagnose(Alarm.PARTNER_LINK, () -> down(hops.get(), HopState.Kind.PEER, "The partner "));
    }

    private static Optional<String> cores(List<HopState> hops, boolean all) {
        boolean allDown = hops.stream()
                .filter(hop -> hop.kind() == HopState.Kind.CORE)
                .allMatch(hop -> hop.state() == HopState.State.DOWN);
        return allDown == all ? down(hops, HopState.Kind.CORE, "The core ") : Optional.empty();
    }

    private static Optional<String> down(List<HopState> hops, HopState.Kind kind, String what) {
        return Findings.of(hops.stream()
                .filter(hop -> hop.kind() == kind && hop.state() == HopState.State.DOWN)
                .map(hop -> what + Printable.of(hop.uri()) + " does not answer."));
    }

    /** Both have the names of nodes, and are empty for a server on its own. */
    public static void watchNodes(Alarms alarms, List<String> listed, Supplier<List<String>> inTouch) {
        alarms.diagnose(Alarm.NODE_MISSING, () -> {
            List<String> present = inTouch.get();
            int spare = present.size() - (listed.size() / 2 + 1);
            return Findings.of(listed.stream()
                            .filter(node -> !present.contains(node))
                            .map(node -> "The node " + node + " is not in touch."))
                    .map(missing -> missing + " " + present.size() + " of " + listed.size() + " are left"
                            + (spare > 0 ? "." : ", and the loss of one more would stop them all."));
        });
    }
}
