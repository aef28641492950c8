package org.mcptt.media.negotiation;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.ice.IceCredentials;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;

/**
 * The offers and answers between the participating function and the client of a pre-established session (TS 24.379
 * 6.3.2.1.2.2). A description that is refused changes nothing. Floor control is on the port after that of speech.
 */
public final class SessionNegotiation {
    private final Codecs codecs;
    private final StreamReader streams;
    private final int priorityLevels;
    private final int speechPort;
    private final long ssrc;
    private final long sessionId = ThreadLocalRandom.current().nextLong(1, 1L << 31);
    private final boolean implicitRequest;

    /** The client's last offer outside a call, on whose terms each call starts. */
    private SessionDescription standing;

    /** That offer's, unless the client has resumed its stream since. */
    private Direction direction;

    /** The client's own in the present call. */
    private Optional<Direction> inCall = Optional.empty();

    private Layout layout;
    private PayloadFormat format;
    private PeerTerms terms;
    private Optional<IceLines> ice;

    /**
     * Takes the offer that sets the session up.
     *
     * @param ssrc ours in the session's control messages
     */
    public SessionNegotiation(
            Codecs codecs,
            StreamReader streams,
            int priorityLevels,
            int speechPort,
            long ssrc,
            SessionDescription offer) {
        this.codecs = codecs;
        this.streams = streams;
        this.priorityLevels = priorityLevels;
        this.speechPort = speechPort;
        this.ssrc = ssrc;
        format = codecs.require(offer);
        PeerStreams peer = streams.read(offer, format, List.of());
        implicitRequest = peer.floorParameters().implicitRequest();
        direction = Direction.ofSpeech(offer);
        standing = offer;
        layout = Layout.of(offer, peer);
        terms = termsOf(offer, peer, format);
        ice = IceLines.answering(offer, Optional.empty());
    }

    private static PeerTerms termsOf(SessionDescription offer, PeerStreams peer, PayloadFormat format) {
        return new PeerTerms(
                peer.speechAddress(),
                // Call control is RTCP, so a session with no line for it has it beside its speech.
                peer.floor().map(PeerStreams.Floor::address).orElseGet(() -> StreamReader.rtcpAddress(offer, peer)),
                VoiceFormat.of(format),
                PeerTerms.packings(Stream.of(format)),
                peer.floorParameters().floorSsrc());
    }

    /** The answer to that offer. It takes up the implicit request, and grants nothing (TS 24.380 14.3.4, 14.3.5). */
    public SessionDescription firstAnswer() {
        return describe(List.of(format), direction, standing, standingFloor().requesting(implicitRequest));
    }

    /** Answers an offer while no call is on the session. */
    public SessionDescription change(SessionDescription offer) {
        PayloadFormat chosen = codecs.require(offer);
        PeerStreams peer = streams.read(offer, chosen, List.of());
        format = chosen;
        direction = Direction.ofSpeech(offer);
        inCall = Optional.empty();
        standing = offer;
        layout = Layout.of(offer, peer);
        terms = termsOf(offer, peer, format);
        ice = IceLines.answering(offer, ice);
        return description();
    }

    /** Refuses with 488 an offer that could not be taken in a call. */
    public void requireSameCodec(SessionDescription offer) {
        streams.require(offer, format);
    }

    /**
     * Answers an offer within a call. Its addresses and its format last; a hold and its floor control end with the call.
     *
     * @param granted what the call allows of floor control
     */
    public SessionDescription changeInCall(SessionDescription offer, FloorParameters granted) {
        PeerStreams peer = streams.read(offer, format, List.of());
        Layout before = layout;
        format = Codecs.closest(peer.formats(), format);
        follow(offer, peer, format);
        layout = Layout.of(offer, peer);
        ice = IceLines.answering(offer, ice);
        inCall = Optional.of(Direction.ofSpeech(offer));
        direction = Direction.ofSpeech(offer) == Direction.SENDRECV ? Direction.SENDRECV : direction;
        SessionDescription answer = describe(List.of(format), Direction.ofSpeech(offer), offer, granted);
        if (layout.floor().isEmpty() && before.floor().stream().anyMatch(this::isTurnedDownControlLine)) {
            layout = new Layout(layout.unused(), layout.speech(), before.floor());
        }
        return answer;
    }

    private boolean isTurnedDownControlLine(int index) {
        return index < layout.unused().size() && layout.unused().get(index).isFloorControl();
    }

    /** The session as it stands, for an offer of ours. */
    public SessionDescription description() {
        return describe(List.of(format), inCall.orElse(direction), standing, standingFloor());
    }

    /** The offer of a call that has come with this offer (6.3.2.2.1), on the session's lines, ports and payload type. */
    public SessionDescription offerFor(SessionDescription call) {
        PeerStreams peer = streams.read(call, format, List.of());
        List<PayloadFormat> formats = Codecs.toOffer(format).stream()
                .filter(ours -> ours.payloadType() == format.payloadType()
                        || peer.formats().stream().anyMatch(theirs -> Codecs.packing(theirs) == Codecs.packing(ours)))
                .toList();
        return KeyManagement.in(call)
                .addTo(describe(
                        formats, direction, standing, peer.floorParameters().lasting()));
    }

    /** Takes the answer to an offer of ours, or refuses it with 488. */
    public void answered(SessionDescription answer) {
        List<PayloadFormat> offered = Codecs.toOffer(format);
        PeerStreams peer = streams.read(answer, format, offered);
        PayloadFormat theirs = peer.formats().get(0);
        format = Codecs.closest(offered, theirs);
        followIce(answer, peer);
        follow(answer, peer, theirs);
    }

    /**
     * The client's terms for a call that a REFER asks for. Refuses with 488 an offer without the session's codec.
     *
     * @param offer the one in the REFER. It gets no answer, so it can move the session but not change its format
     * @param inGroup whether it is a group call, in which nobody is heard without floor control
     */
    public SessionDescription referred(Optional<SessionDescription> offer, boolean inGroup) {
        offer.ifPresent(this::requireSameCodec);
        // 6.4: the offer decides if there is one, and otherwise the INVITE that set the session up.
        return offer.orElseGet(
                () -> asStanding(standing.wantsFloorControl() || (inGroup && hasControlLine()), implicitRequest));
    }

    /** Follows the addresses of a REFER's offer. */
    public void move(SessionDescription offer) {
        PeerStreams peer = streams.read(offer, format, List.of());
        followIce(offer, peer);
        terms = moved(offer, peer, terms.toPeer(), terms.fromPeer());
    }

    /** The client's terms for a call that it takes without a word. */
    public SessionDescription unasked() {
        return asStanding(standing.wantsFloorControl(), false);
    }

    /** Whether the streams that a call offers are the session's own (6.3.2.2.5.1, 6.3.2.2.6.1). */
    public boolean suits(SessionDescription call) {
        if (!streams.accepts(call, format)) {
            return false;
        }
        PeerStreams peer = streams.read(call, format, List.of());
        return peer.formats().stream().anyMatch(offered -> Codecs.haveSameModes(offered, format))
                && peer.direction() == Direction.SENDRECV
                && direction == Direction.SENDRECV
                && (terms.speech().isPresent() || ice.isPresent())
                && call.wantsFloorControl() == standing.wantsFloorControl();
    }

    /** The Media Streams field, for a call that leaves some line of the session unused (TS 24.380 9.3.2.3.3). */
    public Optional<McpcField.MediaStreams> streamsOf(boolean floorControl) {
        int control = floorControl ? layout.floor().orElse(-1) + 1 : 0;
        return Optional.of(new McpcField.MediaStreams(layout.speech() + 1, control))
                .filter(used ->
                        layout.unused().size() > (control == 0 ? 1 : 2) && Math.max(used.audio(), control) <= 0xFF);
    }

    /** For the controlling function's side of a call, on these ports. */
    public CallNegotiation forCall(int callSpeechPort, List<String> attributes) {
        inCall = Optional.empty();
        return new CallNegotiation(streams, format, callSpeechPort, ssrc, attributes);
    }

    /** Where the speech of a call that suits the session is. */
    public Optional<InetSocketAddress> speechAddressOf(SessionDescription call) {
        return streams.read(call, format, List.of()).speechAddress();
    }

    public PeerTerms terms() {
        return terms;
    }

    public Optional<IceCredentials> credentials() {
        return ice.map(IceLines::own);
    }

    public boolean hasControlLine() {
        return layout.floor().isPresent();
    }

    /** For a description that gets no answer. A client that moves and offers no candidates has given ICE up. */
    private void followIce(SessionDescription theirs, PeerStreams peer) {
        Optional<IceCredentials> credentials = IceCredentials.in(theirs);
        boolean moves =
                peer.speechAddress().isPresent() && !peer.speechAddress().equals(terms.speech());
        ice = ice.filter(running -> credentials.isPresent() || !moves)
                .map(running -> new IceLines(running.own(), credentials.orElse(running.peer()), running.withRtcp()));
    }

    /** RFC 3264 5.1 has a client send with our payload type, and many send with their own. */
    private void follow(SessionDescription description, PeerStreams peer, PayloadFormat theirs) {
        Map<Integer, Packing> sent = new HashMap<>(terms.fromPeer());
        sent.putAll(PeerTerms.packings(Stream.of(theirs, format)));
        terms = moved(description, peer, VoiceFormat.of(theirs), Map.copyOf(sent));
    }

    /** A stream that is on hold or left out stays where it was, since the next call needs it. */
    private PeerTerms moved(
            SessionDescription description, PeerStreams peer, VoiceFormat toPeer, Map<Integer, Packing> fromPeer) {
        OptionalLong theirSsrc = peer.floorParameters().floorSsrc();
        return new PeerTerms(
                peer.speechAddress().or(terms::speech),
                (hasControlLine() || peer.floor().isPresent()
                                ? peer.floor().flatMap(PeerStreams.Floor::address)
                                : StreamReader.rtcpAddress(description, peer))
                        .or(terms::control),
                toPeer,
                fromPeer,
                theirSsrc.isPresent() ? theirSsrc : terms.ssrc());
    }

    /** A key in the session's own offer belongs to no call. */
    private SessionDescription asStanding(boolean floorControl, boolean asksForFloor) {
        return SessionDescription.of(
                sessionId,
                1,
                streams.host(),
                Stream.concat(
                                Stream.of(direction.speech(speechPort, List.of(format))),
                                Stream.of(MediaDescription.floorControl(
                                                speechPort + 1,
                                                standing.floorParameters().requesting(asksForFloor)))
                                        .filter(line -> floorControl))
                        .toList());
    }

    /** The call's group sets the real limits, later. */
    private FloorParameters standingFloor() {
        FloorParameters offered = standing.floorParameters();
        return new FloorParameters(
                offered.queueing(),
                offered.priority().stream()
                        .map(wanted -> Math.min(wanted, priorityLevels))
                        .filter(level -> level > 0)
                        .findFirst(),
                false,
                false,
                OptionalLong.empty(),
                OptionalLong.empty());
    }

    /** The dialog numbers the versions. */
    private SessionDescription describe(
            List<PayloadFormat> formats, Direction theirs, SessionDescription client, FloorParameters floor) {
        String host = streams.host();
        MediaDescription speech = theirs.reversed()
                .speech(
                        speechPort,
                        formats.stream()
                                .map(each -> Codecs.toAnswer(each, format))
                                .toList())
                .plus(ice.map(lines -> lines.speech(host, speechPort)).orElse(List.of()));
        MediaDescription control = client.wantsFloorControl()
                ? MediaDescription.floorControl(
                        speechPort + 1,
                        floor.withFloorSsrc(terms.ssrc().isPresent() ? OptionalLong.of(ssrc) : OptionalLong.empty()))
                : MediaDescription.floorControl(speechPort + 1, FloorParameters.NONE)
                        .plus(List.of("fmtp:MCPTT " + FloorParameters.NO_FLOOR_CONTROL));
        return SessionDescription.of(
                        sessionId,
                        1,
                        host,
                        layout.with(
                                speech,
                                Optional.of(control.plus(ice.map(lines -> lines.control(host, speechPort + 1))
                                        .orElse(List.of())))))
                .plus(ice.map(IceLines::session).orElse(List.of()));
    }
}
