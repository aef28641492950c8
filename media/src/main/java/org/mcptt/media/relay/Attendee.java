package org.mcptt.media.relay;

import java.time.Instant;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.FloorParticipant;
import org.mcptt.media.floor.FloorServer;
import org.mcptt.media.negotiation.Agreement;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorPackets;

/** A member that is in the call, as the call's loop knows it. */
final class Attendee {
    /** Forty times what speech in 20 ms packets needs. */
    static final int MAX_PACKETS_PER_SECOND = 2000;

    private final Identity id;
    private final Route speech;
    private final Route floor;
    private final MediaMeters meters;
    private final FloorParticipant participant;
    private Agreement agreement;
    private Instant windowEnd = Instant.MIN;
    private int packetsInWindow;

    /** Joins the floor, which may send to the member at once. */
    Attendee(Arrival arrival, Agreement agreement, Lanes lanes, FloorServer server, MediaMeters meters) {
        this.id = arrival.id();
        this.agreement = agreement;
        this.meters = meters;
        speech = new Route(this, lanes.speech());
        floor = new Route(this, lanes.floor());
        speech.signal(agreement.speechAddress().orElse(null));
        floor.signal(agreement.floorAddress().orElse(null));
        participant = server.join(arrival, this::send);
    }

    Identity id() {
        return id;
    }

    Route speech() {
        return speech;
    }

    Route floor() {
        return floor;
    }

    Agreement agreement() {
        return agreement;
    }

    FloorParticipant participant() {
        return participant;
    }

    void renegotiate(Agreement changed) {
        agreement = changed;
        speech.signal(changed.speechAddress().orElse(null));
        boolean moved = floor.signal(changed.floorAddress().orElse(null));
        participant.renegotiate(changed.terms());
        if (moved) {
            participant.remind();
        }
    }

    /** Notes a voice packet; true if it is to be forwarded. */
    boolean talks() {
        return (agreement.talksFreely() && !participant.holdsFloor()) || participant.media();
    }

    void leave() {
        speech.signal(null);
        floor.signal(null);
        participant.leave();
    }

    /** Counts a voice packet or a floor message; false if it is one too many for this second. */
    boolean withinRate(Instant now) {
        if (!now.isBefore(windowEnd)) {
            windowEnd = now.plusSeconds(1);
            packetsInWindow = 0;
        }
        if (++packetsInWindow > MAX_PACKETS_PER_SECOND) {
            meters.dropped(Drop.RATE_LIMIT);
            return false;
        }
        return true;
    }

    private void send(FloorMessage message) {
        if (floor.isOpen()) {
            meters.sent(message);
            floor.send(floor.socket().bufferOf(FloorPackets.write(message.withSsrc(agreement.floorSsrc()))));
        }
    }
}
