package org.mcptt.system;

import org.mcptt.lab.server.Target;
import org.mcptt.protocol.Identity;

/** The users, functional aliases and groups of directory.yaml. */
final class Names {
    static final Identity ALICE = id("alice");
    static final Identity BOB = id("bob");
    static final Identity CAROL = id("carol");
    static final Identity DAVE = id("dave");
    static final Identity DISPATCHER = id("dispatcher");
    static final Identity OBSERVER = id("observer");
    static final Identity OUTSIDER = id("outsider");
    static final Identity IMPLICIT = id("implicit");
    static final Identity LIMITED = id("limited");
    static final Identity LEADER = id("leader");
    static final Identity DEDICATED = id("dedicated");
    static final Identity CHIEF = id("chief");
    static final Identity NURSE = id("nurse");
    static final Identity PILOT = id("pilot");
    static final Identity TRAINEE = id("trainee");
    static final Identity RUNNER = id("runner");

    static final Identity COMMANDER = id("commander");
    static final Identity MEDIC = id("medic");
    static final Identity SURGEON = id("surgeon");

    static final Identity WARD = id("ward");
    static final Identity FIRE = id("fire");
    static final Identity STATION = id("station");
    static final Identity PAIR = id("pair");
    static final Identity DISABLED = id("disabled");
    static final Identity WAITS = id("waits");
    static final Identity PROCEEDS = id("proceeds");
    static final Identity ABANDONS = id("abandons");
    static final Identity BRIEF = id("brief");
    static final Identity QUIET = id("quiet");
    static final Identity DUAL = id("dual");
    static final Identity MULTI = id("multi");
    static final Identity LED = id("led");
    static final Identity CUT_IN = id("cut-in");

    /** Neither a user nor a group. */
    static final Identity UNKNOWN = id("unknown");

    private Names() {}

    static Identity id(String name) {
        return Identity.of("sip:" + name + "@" + Target.DEFAULT_DOMAIN);
    }
}
