package org.mcptt.media.negotiation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.SessionDescription;

/**
 * The order of the m-lines in a dialog, which every later description keeps (RFC 3264 8).
 *
 * @param unused each line as it stands when it is turned down
 * @param speech the index of the speech line
 * @param floor that of the floor control line
 */
record Layout(List<MediaDescription> unused, int speech, OptionalInt floor) {
    static Layout of(SessionDescription offer, PeerStreams peer) {
        return new Layout(
                offer.media().stream().map(MediaDescription::rejected).toList(),
                peer.speechLine(),
                peer.floor().stream().mapToInt(PeerStreams.Floor::line).findFirst());
    }

    List<MediaDescription> with(MediaDescription speechLine, Optional<MediaDescription> floorLine) {
        List<MediaDescription> lines = new ArrayList<>(unused);
        lines.set(speech, speechLine);
        floorLine.ifPresent(line -> floor.ifPresent(index -> lines.set(index, line)));
        return lines;
    }
}
