package org.mcptt.lab.media;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.mcptt.lab.net.Inbox;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.FloorSource;

/**
 * A radio's floor control. It acknowledges what asks for it and leaves every other decision to the script. It never
 * repeats a message, so a server that loses one is found out.
 */
public final class Floor {
    private final MediaPort port;
    private final Inbox<FloorMessage> messages;
    private final Talkers talkers = new Talkers();
    private volatile boolean overriding;
    private volatile long ssrc =
            Integer.toUnsignedLong(ThreadLocalRandom.current().nextInt());

    Floor(MediaPort port, Voice voice) {
        this.port = port;
        this.messages = new Inbox<>(port.party(), FloorMessage::toString);
        port.onDatagram((source, datagram) -> {
            for (FloorMessage message : FloorPackets.read(datagram)) {
                if (message.ackRequired()) {
                    port.sendTo(source, bytesOf(message.acknowledgement(FloorSource.PARTICIPANT)));
                }
                if (message.type() == FloorMessageType.GRANTED) {
                    message.get(FloorField.AUDIO_SSRC).ifPresent(voice::useSsrc);
                    overriding = has(message, FloorIndicator.DUAL_FLOOR);
                } else if (message.type() == FloorMessageType.IDLE) {
                    overriding = false;
                }
                talkers.follow(message);
                messages.add(message);
            }
        });
    }

    /** Presses the key: a Floor Request at the default priority. */
    public void press() {
        send(FloorMessage.of(FloorMessageType.REQUEST));
    }

    public void press(int priority) {
        send(FloorMessage.of(FloorMessageType.REQUEST).with(FloorField.PRIORITY, priority));
    }

    /** Presses the key and waits for Floor Granted. */
    public void take() {
        press();
        await(FloorMessageType.GRANTED);
    }

    /** The overriding talker of a dual floor sets the G bit. */
    public void release() {
        FloorMessage release = FloorMessage.of(FloorMessageType.RELEASE);
        send(overriding ? release.with(FloorField.INDICATOR, FloorIndicator.DUAL_FLOOR) : release);
        overriding = false;
    }

    public void send(FloorMessage message) {
        sendBytes(bytesOf(message));
    }

    /** Sends anything at all to the server's floor port. */
    public void sendBytes(byte[] datagram) {
        port.send(datagram);
    }

    public FloorMessage await(FloorMessageType type) {
        return messages.await("Floor " + type, message -> message.type() == type);
    }

    /** Waits for the Floor Taken that names this talker. */
    public FloorMessage awaitTakenBy(Identity talker) {
        return messages.await(
                "Floor Taken by " + talker,
                message -> message.type() == FloorMessageType.TAKEN
                        && message.get(FloorField.GRANTED_PARTY).equals(Optional.of(talker.toString())));
    }

    /** The talkers that the server has announced and not withdrawn, earliest first, with the SSRC of each. */
    public Map<Identity, Long> talkers() {
        return talkers.all();
    }

    /** Whether a message has this bit of the {@link FloorIndicator}. */
    public static boolean has(FloorMessage message, int bit) {
        return (message.get(FloorField.INDICATOR).orElse(0) & bit) != 0;
    }

    public Inbox<FloorMessage> messages() {
        return messages;
    }

    long ssrc() {
        return ssrc;
    }

    void useSsrc(long ssrc) {
        this.ssrc = ssrc;
    }

    private byte[] bytesOf(FloorMessage message) {
        return FloorPackets.write(message.withSsrc(ssrc));
    }
}
