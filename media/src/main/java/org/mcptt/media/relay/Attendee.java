package org.mcptt.media.relay;

import java.time.Instant;
import java.util.function.Function;
import org.mcptt.media.detail.LegJournal;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.BurstEnd;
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
    private final LegJournal journal;
    private Agreement agreement;

    /** Joins the floor, which may send to the member at once. */
    Attendee(
            Arrival arrival,
            Agreement agreement,
            Function<Attendee, Ways> connect,
            FloorServer server,
            LegJournal journal,
            MediaMeters meters) {
        this.id = arrival.id();
        this.agreement = agreement;
        this.meters = meters;
        this.journal = journal;
        rate = new RateLimit(meters);
        Ways ways = connect.apply(this);
        speech = ways.speech();
        floor = ways.floor();
        speech.signal(agreement.speechAddress().orElse(null));
        floor.signal(agreement.floorAddress().orElse(null));
        participant = server.join(arrival, this::send, journal);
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

    LegJournal journal() {
        return journal;
    }

    void changeRights(Agreement changed, boolean multiTalker) {
        agreement = changed;
        participant.changeRights(changed.terms(), multiTalker);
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
    boolean talks(long arrivalNs) {
        if (agreement.talksFreely() && !participant.holdsFloor()) {
            journal.talkedFreely(arrivalNs);
            return true;
        }
        return participant.media();
    }

    void leave(BurstEnd why) {
        speech.signal(null);
        floor.signal(null);
        participant.leave();
        journal.leave(why, System.nanoTime());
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
