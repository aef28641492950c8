package org.mcptt.controlling.privatecall;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.session.Invitation;
import org.mcptt.media.CallMedia;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;

/**
 * A request for a private call that has passed the checks of 11.1.1.4.2 and 11.1.6.4.2.
 *
 * @param callees one, unless it is a first-to-answer call
 * @param ambient absent unless it is an ambient listening call
 */
record CallRequest(
        Invitation invitation,
        SessionType type,
        User caller,
        List<Callee> callees,
        @Nullable AmbientListeningType ambient) {
    /**
     * One who is to be invited.
     *
     * @param alias what the user is told that they are called as
     */
    record Callee(Identity user, Optional<Identity> alias) {}

    static CallRequest check(Invitation invitation, SessionType type, PrivateEnvironment environment) {
        McpttInfo info = invitation.info();
        environment.calls().requireUsable(invitation);
        invitation.requireCallees(type);
        User caller = environment.calls().directory().profile(info.require(Parameter.CALLING_USER_ID));
        AmbientListeningType ambient =
                type == SessionType.AMBIENT_LISTENING ? info.require(Parameter.AMBIENT_LISTENING_TYPE) : null;
        List<Callee> callees = new Callees(invitation, type, caller, environment).resolve();
        return new CallRequest(invitation, type, caller, callees, ambient);
    }

    McpttInfo info() {
        return invitation.info();
    }

    /** The one callee; of a first-to-answer call, the first. */
    Identity callee() {
        return callees.get(0).user();
    }

    /** Whoever calls for help is named, whatever their privacy. So is a user who opens their own microphone. */
    boolean isAnonymous() {
        return invitation.isAnonymous()
                && !info().is(Parameter.EMERGENCY_IND)
                && ambient != AmbientListeningType.LOCAL_INIT;
    }

    CallMedia.Mode mode() {
        if (ambient != null) {
            return CallMedia.Mode.AMBIENT_LISTENING;
        }
        return invitation.offer().floorControl().isPresent() ? CallMedia.Mode.PRIVATE : CallMedia.Mode.FULL_DUPLEX;
    }
}
