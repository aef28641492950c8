package org.mcptt.lab.media;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.mcptt.lab.net.Inbox;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.rtp.RtpPacket;

/** A radio's microphone and loudspeaker. It talks when told to, with or without the floor. */
public final class Voice {
    private final MediaPort port;
    private final Inbox<Frame> heard;
    private final Map<Long, Queue<Frame>> bySsrc = new ConcurrentHashMap<>();
    private volatile Codec sending;
    private volatile Codec receiving;
    private volatile long ssrc =
            Integer.toUnsignedLong(ThreadLocalRandom.current().nextInt());
    private final AtomicInteger sequence =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(1 << 15));

    Voice(MediaPort port, Codec codec) {
        this.port = port;
        this.sending = codec;
        this.receiving = codec;
        this.heard = new Inbox<>(port.party(), Frame::hex);
        port.onDatagram((source, datagram) -> {
            if (!RtpPacket.isRtcp(ByteBuffer.wrap(datagram))) {
                hear(RtpPacket.read(datagram));
            }
        });
    }

    /** Says so many frames in real time, and returns them. */
    public List<Frame> talk(int frames) {
        List<Frame> said = new ArrayList<>();
        long dueNs = System.nanoTime();
        for (int i = 0; i < frames; i++) {
            said.add(say(i == 0));
            dueNs += Codec.FRAME_TIME.toNanos();
            while (dueNs - System.nanoTime() > 0) {
                LockSupport.parkNanos(dueNs - System.nanoTime());
            }
        }
        return said;
    }

    /** Sends one frame, and does not wait out its 20 ms. */
    public Frame say(boolean startsBurst) {
        Codec codec = sending;
        Frame frame = codec.newFrame();
        int number = sequence.getAndIncrement();
        long timestamp = (long) number * codec.samplesPerFrame();
        sendBytes(RtpPacket.of(startsBurst, codec.format().payloadType(), number, timestamp, ssrc, codec.pack(frame))
                .toBytes());
        return frame;
    }

    /** Sends anything at all to the server's speech port. */
    public void sendBytes(byte[] datagram) {
        port.send(datagram);
    }

    /** Waits for the last of these frames, and returns all that has been heard in the call. */
    public List<Frame> awaitEndOf(List<Frame> burst) {
        Frame last = burst.get(burst.size() - 1);
        heard.await("the last of " + burst.size() + " voice frames", last::equals);
        return heard();
    }

    public List<Frame> heard() {
        return heard.all();
    }

    /** What has been heard of one talker. */
    public List<Frame> heardFrom(long talkersSsrc) {
        Queue<Frame> frames = bySsrc.get(talkersSsrc);
        return frames == null ? List.of() : List.copyOf(frames);
    }

    /** The format in which this radio expects to hear. */
    public Codec receiving() {
        return receiving;
    }

    void use(Codec sending, Codec receiving) {
        this.sending = sending;
        this.receiving = receiving;
    }

    /** For the next call on the same port: it has the same formats, and has heard nothing. */
    Voice next() {
        Voice next = new Voice(port, receiving);
        next.use(sending, receiving);
        return next;
    }

    void useSsrc(long ssrc) {
        this.ssrc = ssrc;
    }

    private void hear(RtpPacket packet) {
        if (packet.payloadType() != receiving.format().payloadType()) {
            throw new MalformedException(port.party() + " asked for " + receiving.format() + " and got " + packet);
        }
        Frame frame = receiving.unpack(packet.payload());
        bySsrc.computeIfAbsent(packet.ssrc(), first -> new ConcurrentLinkedQueue<>())
                .add(frame);
        heard.add(frame);
    }
}
