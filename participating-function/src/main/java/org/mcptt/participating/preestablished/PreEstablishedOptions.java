package org.mcptt.participating.preestablished;

import org.mcptt.domain.store.SharingStore;
import org.mcptt.media.SessionPlane;
import org.mcptt.media.preestablished.CallControlOptions;
import org.mcptt.protocol.RefusedException;

/**
 * The settings of pre-established sessions, and what they run on.
 *
 * @param withoutSharing whether a client may have one though its core has not said that it shares resources
 */
public record PreEstablishedOptions(
        boolean withoutSharing, CallControlOptions control, SessionPlane media, SharingStore store) {
    /** For a server that refuses them. */
    public static final PreEstablishedOptions NONE = new PreEstablishedOptions(
            false,
            CallControlOptions.DEFAULT,
            (offer, listener) -> {
                throw new RefusedException(ResourceSharing.NOT_SUPPORTED);
            },
            SharingStore.NONE);
}
