package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.media.MemberMedia;
import org.mcptt.media.detail.CallDetail;
import org.mcptt.media.detail.CallJournal;
import org.mcptt.media.detail.LegJournal;
import org.mcptt.media.detail.ReceptionReport;
import org.mcptt.media.floor.Arrival;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.media.floor.FloorParticipant;
import org.mcptt.media.floor.FloorServer;
import org.mcptt.media.negotiation.Agreement;
import org.mcptt.media.negotiation.CallProfile;
import org.mcptt.media.negotiation.Packing;
import org.mcptt.media.negotiation.VoiceFormat;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.rtp.RtpPacket;

/** A call on its loop: takes each packet to floor control, and each talker's voice to everyone else. */
final class Switchboard {

    private final String callId;
    private final long floorSsrc;
    private final FloorServer floor;
    private final CallLoop loop;
    private final MediaMeters meters;
    private final CallJournal journal;

    /** By the handle that call control has. */
    private final Map<MemberMedia, Attendee> attendees = new LinkedHashMap<>();

    private boolean strangerReported;

    Switchboard(CallProfile call, FloorServer floor, CallLoop loop, CallJournal journal, MediaMeters meters) {
        this.callId = call.options().callId();
        this.floorSsrc = call.floorSsrc();
        this.floor = floor;
        this.loop = loop;
        this.meters = meters;
        this.journal = journal;
    }

    void listen(Lanes lanes) {
        lanes.ports().tap().belongsTo(new Tap.Owner() {
            @Override
            public String call() {
                return callId;
            }

            @Override
            public @Nullable Identity userAt(InetSocketAddress remote) {
                Route route = lanes.floor().owner(remote);
                return route == null ? null : route.attendee().journal().user();
            }
        });
        lanes.speech().socket().start((datagram, source) -> onSpeechPort(lanes, datagram, source));
        lanes.floor().socket().start((datagram, source) -> onFloorPort(lanes, datagram, source));
    }

    void join(
            MemberMedia member,
            Arrival arrival,
            Agreement agreement,
            Function<Attendee, Ways> connect,
            LegJournal leg) {
        Attendee attendee = new Attendee(arrival, agreement, connect, floor, leg, meters);
        attendees.put(member, attendee);
        reportClash(attendee);
    }

    /** Takes the packets of a member on a pre-established session, from that session's loop. */
    CallEnd endFor(MemberMedia member) {
        return new CallEnd() {
            @Override
            public void voice(RtpPacket packet) {
                long arrivalNs = System.nanoTime();
                whileInCall(sender -> onVoice(sender, packet, arrivalNs));
            }

            @Override
            public void passedOver(RtpPacket packet) {
                whileInCall(sender -> sender.journal().passedOver(packet));
            }

            @Override
            public void report(ReceptionReport report) {
                whileInCall(sender -> sender.journal().reported(report));
            }

            @Override
            public void floor(byte[] datagram) {
                long arrivalNs = System.nanoTime();
                List<FloorMessage> messages = FloorPackets.read(datagram);
                whileInCall(sender -> messages.forEach(message -> onFloorMessage(sender, message, arrivalNs)));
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
            journal.publish(journal.event("media-address-clash")
                    .user(attendee.journal().user())
                    .with("cause", "it named a media address that another member uses, and is cut off from it"));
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

    void changeRights(MemberMedia member, Agreement agreement, boolean multiTalker) {
        Attendee attendee = attendees.get(member);
        if (attendee != null) {
            attendee.changeRights(agreement, multiTalker);
        }
    }

    CallDetail detail() {
        Map<FloorParticipant, LegJournal> legs = new HashMap<>();
        attendees.values().forEach(attendee -> legs.put(attendee.participant(), attendee.journal()));
        List<CallDetail.Waiting> queue = new ArrayList<>();
        floor.waiting()
                .forEach((asker, priority) ->
                        Optional.ofNullable(legs.get(asker)).ifPresent(leg -> queue.add(leg.waitingAt(priority))));
        return journal.detail(queue, System.nanoTime());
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
            attendee.leave(BurstEnd.LEFT);
        }
    }

    void close() {
        attendees.values().forEach(this::hearOut);
        floor.close();
        attendees.values().forEach(attendee -> attendee.leave(BurstEnd.CALL_ENDED));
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
        long arrivalNs = System.nanoTime();
        List<FloorMessage> messages = FloorPackets.read(datagram);
        takeReport(lanes, datagram, source);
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
                onFloorMessage(sender, message, arrivalNs);
            }
        }
    }

    private static void takeReport(Lanes lanes, ByteBuffer datagram, InetSocketAddress source) {
        ReceptionReport.in(datagram)
                .ifPresent(report -> Optional.ofNullable(lanes.reporterAt(source))
                        .ifPresent(reporter -> reporter.journal().reported(report)));
    }

    private void onFloorMessage(Attendee sender, FloorMessage message, long arrivalNs) {
        meters.received(message);
        if (message.type() == FloorMessageType.RELEASE) {
            hearOut(sender);
        } else if (message.type() == FloorMessageType.REQUEST && message.ssrc() != floorSsrc) {
            sender.participant().asksWithSsrc(message.ssrc());
        }
        boolean held = sender.participant().holdsFloor();
        if (!sender.participant().receive(message)) {
            meters.dropped(Drop.UNSUPPORTED);
        } else if (!held && sender.participant().holdsFloor() && message.type() == FloorMessageType.REQUEST) {
            sender.floor().whenSent(sentNs -> meters.granted(sentNs - arrivalNs));
        }
    }

    private void onSpeechPort(Lanes lanes, ByteBuffer datagram, InetSocketAddress source) {
        long arrivalNs = System.nanoTime();
        if (RtpPacket.isRtcp(datagram)) {
            takeReport(lanes, datagram, source);
            meters.dropped(Drop.RTCP);
            return;
        }
        RtpPacket packet = RtpPacket.read(datagram);
        Route known = lanes.speech().owner(source);
        Attendee sender = identify(known != null ? known : lanes.learnSpeech(source), source);
        if (sender == null || !sender.withinRate(loop.now())) {
            return;
        }
        // A packet with no payload is a keep-alive (RFC 6263 4), not an attempt to talk.
        if (packet.hasPayload()) {
            onVoice(sender, packet, arrivalNs);
        } else {
            sender.journal().passedOver(packet);
        }
    }

    private void onVoice(Attendee sender, RtpPacket packet, long arrivalNs) {
        Packing packing = sender.agreement().fromClient().get(packet.payloadType());
        if (packing == null) {
            sender.journal().passedOver(packet);
            meters.dropped(Drop.PAYLOAD_TYPE);
            return;
        }
        sender.journal().received(packet, arrivalNs);
        if (sender.talks(arrivalNs)) {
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
            journal.publish(journal.event("media-source-unknown")
                    .with("source", NetUtil.toSocketAddressString(source))
                    .with("cause", "no member has this address; a client behind a NAT needs media.learn-addresses"));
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
                    listener.journal().sent();
                    copies++;
                }
            }
        }
        forms.values().forEach(ByteBuf::release);
        meters.forwarded(copies);
    }
}
