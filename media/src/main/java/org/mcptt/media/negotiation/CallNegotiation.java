package org.mcptt.media.negotiation;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;

/**
 * The offers and answers between the participating and the controlling function, for one call on a pre-established
 * session (TS 24.379 6.3.2.1.1.2, 6.3.2.2.2). Each has our ports and format, and the direction, floor parameters and
 * keys of one of the client's descriptions.
 */
public final class CallNegotiation {
    private final StreamReader streams;
    private final int speechPort;
    private final long ssrc;
    private final List<String> attributes;
    private final long sessionId = ThreadLocalRandom.current().nextLong(1, 1L << 31);
    private PayloadFormat format;
    private Optional<Layout> layout = Optional.empty();
    private Optional<PeerTerms> terms = Optional.empty();

    /** False once an exchange has left it out. */
    private boolean floorControl = true;

    CallNegotiation(StreamReader streams, PayloadFormat format, int speechPort, long ssrc, List<String> attributes) {
        this.streams = streams;
        this.format = format;
        this.speechPort = speechPort;
        this.ssrc = ssrc;
        this.attributes = attributes;
    }

    /** The client gets no answer that could hold a grant, so the offer never has mc_granted. */
    public SessionDescription offer(SessionDescription client) {
        FloorParameters floor = client.floorParameters();
        return describe(
                client,
                Direction.SENDRECV,
                floor.requesting(floor.implicitRequest()).withFloorSsrc(OptionalLong.of(ssrc)));
    }

    /** Refuses with 488 an answer that cannot be used. */
    public void answered(SessionDescription answer) {
        agree(answer, streams.read(answer, format, List.of(format)));
    }

    /** Refuses with 488 an offer that cannot be used. */
    public SessionDescription answer(SessionDescription offer, SessionDescription client) {
        PeerStreams peer = streams.read(offer, format, List.of());
        format = Codecs.closest(peer.formats(), format);
        agree(offer, peer);
        FloorParameters offered = peer.floorParameters();
        FloorParameters wanted = client.floorParameters();
        SessionDescription answer = describe(
                client,
                peer.direction().reversed(),
                new FloorParameters(
                        offered.queueing() && wanted.queueing(),
                        offered.priority().stream()
                                .flatMap(limit -> wanted.priority().stream().map(own -> Math.min(limit, own)))
                                .findFirst(),
                        false,
                        false,
                        OptionalLong.empty(),
                        offered.floorSsrc().isPresent() ? OptionalLong.of(ssrc) : OptionalLong.empty()));
        floorControl = answer.wantsFloorControl();
        return answer;
    }

    /** Empty before the first exchange. */
    public Optional<PeerTerms> terms() {
        return terms.map(agreed -> floorControl
                ? agreed
                : new PeerTerms(agreed.speech(), Optional.empty(), agreed.toPeer(), agreed.fromPeer(), agreed.ssrc()));
    }

    public boolean hasFloorControl() {
        return floorControl;
    }

    private void agree(SessionDescription theirs, PeerStreams peer) {
        PayloadFormat received = Codecs.closest(peer.formats(), format);
        layout = Optional.of(Layout.of(theirs, peer));
        floorControl &= peer.floor().isPresent();
        terms = Optional.of(new PeerTerms(
                peer.speechAddress(),
                peer.floor().flatMap(PeerStreams.Floor::address),
                VoiceFormat.of(received),
                PeerTerms.packings(Stream.of(format, received)),
                peer.floorParameters().floorSsrc()));
    }

    private SessionDescription describe(SessionDescription client, Direction limit, FloorParameters floor) {
        MediaDescription speech =
                Direction.ofSpeech(client).within(limit).speech(speechPort, List.of(Codecs.toAnswer(format, format)));
        Optional<MediaDescription> control = Optional.of(MediaDescription.floorControl(speechPort + 1, floor))
                .filter(line -> floorControl && client.wantsFloorControl());
        List<MediaDescription> lines = layout.map(order -> order.with(speech, control))
                .orElseGet(
                        () -> Stream.concat(Stream.of(speech), control.stream()).toList());
        return KeyManagement.in(client)
                .addTo(SessionDescription.of(sessionId, 1, streams.host(), lines)
                        .plus(attributes));
    }
}
