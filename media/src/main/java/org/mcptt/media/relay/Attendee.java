package org.mcptt.media.relay;

import java.time.Instant;
import java.util.function.Function;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.FloorParticipant;
import org.mcptt.media.floor.FloorServer;
import org.mcptt.media.negotiation.Agreement;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorPackets;

/** A member that is in the call, as the call's loop knows it. */
final class Attendee {
    private final Identity id;
    private final Way speech;
    private final Way floor;
    private final MediaMeters meters;
    private final FloorParticipant participant;
    private final RateLimit rate;
    private Agreement agreement;

    /** Joins the floor, which may send to the member at once. */
    Attendee(
            Arrival arrival,
            Agreement agreement,
            Function<Attendee, Ways> connect,
            FloorServer server,
            MediaMeters meters) {
        this.id = arrival.id();
        this.agreement = agreement;
        this.meters = meters;
        rate = new RateLimit(meters);
        Ways ways = connect.apply(this);
        speech = ways.speech();
        floor = ways.floor();
        speech.signal(agreement.speechAddress().orElse(null));
        floor.signal(agreement.floorAddress().orElse(null));
        participant = server.join(arrival, this::send);
    }

    Identity id() {
        return id;
    }

    Way speech() {
        return speech;
    }

    Way floor() {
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
        return rate.admits(now);
    }

    private void send(FloorMessage message) {
        if (floor.isOpen()) {
            meters.sent(message);
            floor.send(UdpSocket.bufferOf(FloorPackets.write(message.withSsrc(agreement.floorSsrc()))));
        }
    }
}
