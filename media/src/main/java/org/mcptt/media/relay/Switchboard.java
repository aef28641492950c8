package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.media.MemberMedia;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.FloorServer;
import org.mcptt.media.negotiation.Agreement;
import org.mcptt.media.negotiation.CallProfile;
import org.mcptt.media.negotiation.Packing;
import org.mcptt.media.negotiation.VoiceFormat;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.rtp.RtpPacket;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A call on its loop: takes each packet to floor control, and each talker's voice to everyone else. */
final class Switchboard {
    private static final Logger LOG = LoggerFactory.getLogger(Switchboard.class);

    private final String callId;
    private final long floorSsrc;
    private final FloorServer floor;
    private final CallLoop loop;
    private final MediaMeters meters;

    /** By the handle that call control has. */
    private final Map<MemberMedia, Attendee> attendees = new LinkedHashMap<>();

    private boolean strangerReported;

    Switchboard(CallProfile call, FloorServer floor, CallLoop loop, MediaMeters meters) {
        this.callId = call.options().callId();
        this.floorSsrc = call.floorSsrc();
        this.floor = floor;
        this.loop = loop;
        this.meters = meters;
    }

    void listen(Lanes lanes) {
        lanes.speech().socket().start((datagram, source) -> onSpeechPort(lanes, datagram, source));
        lanes.floor().socket().start((datagram, source) -> onFloorPort(lanes, datagram, source));
    }

    void join(MemberMedia member, Arrival arrival, Agreement agreement, Function<Attendee, Ways> connect) {
        Attendee attendee = new Attendee(arrival, agreement, connect, floor, meters);
        attendees.put(member, attendee);
        reportClash(attendee);
    }

    /** Takes the packets of a member on a pre-established session, from that session's loop. */
    CallEnd endFor(MemberMedia member) {
        return new CallEnd() {
            @Override
            public void voice(RtpPacket packet) {
                whileInCall(sender -> onVoice(sender, packet));
            }

            @Override
            public void floor(byte[] datagram) {
                List<FloorMessage> messages = FloorPackets.read(datagram);
                whileInCall(sender -> messages.forEach(message -> onFloorMessage(sender, message)));
            }

            @Override
            public void remind() {
                whileInCall(attendee -> attendee.participant().remind());
            }

            private void whileInCall(Consumer<Attendee> step) {
                loop.execute(() -> Optional.ofNullable(attendees.get(member)).ifPresent(step));
            }
        };
    }

    private void reportClash(Attendee attendee) {
        if (attendee.speech().isCutOff() || attendee.floor().isCutOff()) {
            LOG.warn(
                    "Call {}: {} named a media address that another member uses, and is cut off from it",
                    callId,
                    attendee.id());
        }
    }

    void renegotiate(MemberMedia member, Agreement agreement) {
        Attendee attendee = attendees.get(member);
        if (attendee != null) {
            // What it said from its old address, before the new offer, is still its own.
            hearOut(attendee);
            attendee.renegotiate(agreement);
            reportClash(attendee);
        }
    }

    void upgrade(MemberMedia member, long audioSsrc) {
        Attendee attendee = attendees.get(member);
        if (attendee != null) {
            attendee.participant().upgrade(audioSsrc);
        }
    }

    void leave(MemberMedia member) {
        Attendee attendee = attendees.get(member);
        if (attendee != null) {
            hearOut(attendee);
            attendees.remove(member);
            attendee.leave();
        }
    }

    void close() {
        attendees.values().forEach(this::hearOut);
        floor.close();
        attendees.values().forEach(Attendee::leave);
        attendees.clear();
    }

    /** A talker's last words wait in another socket than the news that it has finished, and must not lose the race. */
    private void hearOut(Attendee attendee) {
        if (attendee.participant().holdsFloor() || attendee.agreement().talksFreely()) {
            attendee.speech().drain();
            loop.flush();
        }
    }

    private void onFloorPort(Lanes lanes, ByteBuffer datagram, InetSocketAddress source) {
        List<FloorMessage> messages = FloorPackets.read(datagram);
        if (messages.isEmpty()) {
            meters.dropped(Drop.RTCP);
            return;
        }
        Route known = lanes.floor().owner(source);
        Attendee sender = identify(known != null ? known : lanes.learnFloor(source), source);
        if (sender == null) {
            return;
        }
        if (known == null && messages.get(0).type() == FloorMessageType.ACK) {
            // A keep-alive has opened the way through a NAT: what was sent before it was lost.
            sender.participant().remind();
        }
        for (FloorMessage message : messages) {
            if (sender.withinRate(loop.now())) {
                onFloorMessage(sender, message);
            }
        }
    }

    private void onFloorMessage(Attendee sender, FloorMessage message) {
        meters.received(message);
        if (message.type() == FloorMessageType.RELEASE) {
            hearOut(sender);
        } else if (message.type() == FloorMessageType.REQUEST && message.ssrc() != floorSsrc) {
            sender.participant().asksWithSsrc(message.ssrc());
        }
        if (!sender.participant().receive(message)) {
            meters.dropped(Drop.UNSUPPORTED);
        }
    }

    private void onSpeechPort(Lanes lanes, ByteBuffer datagram, InetSocketAddress source) {
        if (RtpPacket.isRtcp(datagram)) {
            meters.dropped(Drop.RTCP);
            return;
        }
        RtpPacket packet = RtpPacket.read(datagram);
        Route known = lanes.speech().owner(source);
        Attendee sender = identify(known != null ? known : lanes.learnSpeech(source), source);
        // A packet with no payload is a keep-alive (RFC 6263 4), not an attempt to talk.
        if (sender != null && sender.withinRate(loop.now()) && packet.hasPayload()) {
            onVoice(sender, packet);
        }
    }

    private void onVoice(Attendee sender, RtpPacket packet) {
        Packing packing = sender.agreement().fromClient().get(packet.payloadType());
        if (packing == null) {
            meters.dropped(Drop.PAYLOAD_TYPE);
        } else if (sender.talks()) {
            sender.participant().usesAudioSsrc(packet.ssrc());
            forward(sender, packet, packing);
        } else {
            meters.dropped(Drop.NO_FLOOR);
        }
    }

    private @Nullable Attendee identify(@Nullable Route route, InetSocketAddress source) {
        if (route != null) {
            route.confirm();
            return route.attendee();
        }
        meters.dropped(Drop.UNKNOWN_SOURCE);
        if (!strangerReported && !attendees.isEmpty()) {
            strangerReported = true;
            LOG.info(
                    "Call {}: dropping packets from {}, which is no member's address. A client behind a NAT needs address learning.",
                    callId,
                    source);
        }
        return null;
    }

    /** Converts the packet once for each form that a listener needs. */
    private void forward(Attendee talker, RtpPacket packet, Packing packing) {
        Map<VoiceFormat, ByteBuf> forms = new HashMap<>();
        Function<VoiceFormat, ByteBuf> convert = format -> {
            try {
                ByteBuf form =
                        UdpSocket.bufferOf(format.convert(packet, packing).toBytes());
                // Listeners tell talkers apart by the SSRCs that were announced, which a client may not have taken up.
                return floor.isShared()
                        ? form.setInt(RtpPacket.SSRC_OFFSET, (int)
                                talker.participant().audioSsrc())
                        : form;
            } catch (MalformedException e) {
                meters.dropped(Drop.MALFORMED);
                return Unpooled.EMPTY_BUFFER;
            }
        };
        int copies = 0;
        for (Attendee listener : attendees.values()) {
            if (listener != talker
                    && listener.agreement().hears()
                    && listener.speech().isOpen()) {
                ByteBuf form = forms.computeIfAbsent(listener.agreement().toClient(), convert);
                if (form.isReadable()) {
                    listener.speech().send(form.retainedDuplicate());
                    copies++;
                }
            }
        }
        forms.values().forEach(ByteBuf::release);
        meters.forwarded(copies);
    }
}
