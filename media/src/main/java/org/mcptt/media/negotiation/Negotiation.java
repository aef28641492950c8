package org.mcptt.media.negotiation;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Member;
import org.mcptt.media.CallMedia;
import org.mcptt.media.floor.FloorTerms;
import org.mcptt.media.floor.ImplicitRequest;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;

/** The offers and answers between the server and one client. A description that is refused changes nothing. */
public final class Negotiation {
    private final CallProfile call;

    private final int speechPort;
    private final int floorPort;
    private final long sessionId = ThreadLocalRandom.current().nextLong(1, 1L << 31);
    private Member member;
    private long version = 1;
    private List<MediaDescription> lines = List.of();
    private @Nullable Agreement agreement;
    /** What the agreement was made from. */
    private @Nullable PeerStreams agreedStreams;

    /** Settled by the first exchange. A client that drops its floor control line after that only listens. */
    private boolean underFloorControl;

    /**
     * The answer to an offer that may ask for the floor.
     *
     * @param request what became of its mc_implicit_request
     */
    public record Answer(Agreement agreement, ImplicitRequest request) {}

    public Negotiation(CallProfile call, Member member, int speechPort, int floorPort) {
        this.call = call;
        this.member = member;
        this.speechPort = speechPort;
        this.floorPort = floorPort;
    }

    /** Our latest offer or answer. */
    public SessionDescription description() {
        return SessionDescription.of(sessionId, version, call.streams().host(), lines);
    }

    /** Makes the offer for an invited client (TS 24.380 14.2). */
    public void offer() {
        FloorParameters floor = new FloorParameters(
                mayQueue(),
                priority(OptionalInt.of(member.priority())),
                false,
                false,
                OptionalLong.empty(),
                OptionalLong.of(call.floorSsrc()));
        MediaDescription speech = speech(Codecs.toOffer(call.codec()), Direction.SENDRECV);
        publish(
                mode() == CallMedia.Mode.FULL_DUPLEX
                        ? List.of(speech)
                        : List.of(speech, MediaDescription.floorControl(floorPort, floor)));
    }

    /** Reads the answer to our latest description (14.4). */
    public Agreement answered(SessionDescription answer) {
        SessionDescription ours = description();
        List<PayloadFormat> offered = ours.speech().orElseThrow().payloadFormats();
        PeerStreams peer = call.streams().read(answer, call.codec(), offered);
        // RFC 3264 5.1 has it send with our payload types. Many send with their own, so those count too, and first.
        List<PayloadFormat> sent =
                Stream.concat(peer.formats().stream(), offered.stream()).toList();
        return agree(peer, peer.formats().get(0), sent);
    }

    /**
     * Answers the offer that brings a client into the call (14.3).
     *
     * @param mayGrant whether the client will get the floor if it asks, so that the answer may grant it
     * @param audioSsrc for mc_ssrc
     */
    public Answer answerFirst(SessionDescription offer, CallMedia.Entry entry, boolean mayGrant, long audioSsrc) {
        PeerStreams peer = call.streams().read(offer, call.codec(), List.of());
        FloorParameters offered = peer.floorParameters();
        ImplicitRequest request = ImplicitRequest.NONE;
        if (offered.implicitRequest() && entry != CallMedia.Entry.REJOINING) {
            boolean grant = offered.granted() && mayGrant && mayTalk(peer);
            request = grant ? ImplicitRequest.GRANTED : ImplicitRequest.ACCEPTED;
        }
        return new Answer(answer(offer, peer, request, audioSsrc), request);
    }

    /** Answers an offer within the session. */
    public Agreement answerAgain(SessionDescription offer) {
        return answer(offer, call.streams().read(offer, call.codec(), List.of()), ImplicitRequest.NONE, 0);
    }

    /** Answers the offer of an upgrade, whose implicit request is taken up. A later offer has no mc_granted (14.5). */
    public Answer answerUpgrade(SessionDescription offer, long audioSsrc) {
        PeerStreams peer = call.streams().read(offer, call.codec(), List.of());
        ImplicitRequest request =
                peer.floorParameters().implicitRequest() ? ImplicitRequest.ACCEPTED : ImplicitRequest.NONE;
        return new Answer(answer(offer, peer, request, audioSsrc), request);
    }

    /** The member's entry in the group has changed. Gives the agreement as it then is, if there has been one. */
    public Optional<Agreement> changeRights(Member changed) {
        member = changed;
        if (agreement != null && agreedStreams != null) {
            agreement = new Agreement(
                    agreement.speechAddress(),
                    agreement.floorAddress(),
                    agreement.hears(),
                    talksFreely(agreedStreams),
                    agreement.toClient(),
                    agreement.fromClient(),
                    floorTerms(agreedStreams),
                    agreement.floorSsrc());
        }
        return Optional.ofNullable(agreement);
    }

    private Agreement answer(SessionDescription offer, PeerStreams peer, ImplicitRequest request, long audioSsrc) {
        PayloadFormat format = Codecs.closest(peer.formats(), call.codec());
        FloorParameters offered = peer.floorParameters();
        boolean asks = request != ImplicitRequest.NONE;
        FloorParameters floor = new FloorParameters(
                offered.queueing() && mayQueue(),
                priority(offered.priority()),
                request == ImplicitRequest.GRANTED,
                asks,
                asks ? OptionalLong.of(audioSsrc) : OptionalLong.empty(),
                offered.floorSsrc().isPresent() ? OptionalLong.of(call.floorSsrc()) : OptionalLong.empty());
        publish(Layout.of(offer, peer)
                .with(
                        speech(
                                List.of(Codecs.toAnswer(format, call.codec())),
                                peer.direction().reversed()),
                        Optional.of(MediaDescription.floorControl(floorPort, floor))));
        return agree(peer, format, List.of(format));
    }

    private Agreement agree(PeerStreams peer, PayloadFormat received, List<PayloadFormat> sent) {
        FloorParameters parameters = peer.floorParameters();
        Map<Integer, Packing> fromClient = new HashMap<>();
        sent.forEach(format -> fromClient.putIfAbsent(format.payloadType(), Codecs.packing(format)));
        if (agreement != null) {
            // RFC 3264 8.3.2: it sends with its earlier types until our answer reaches it.
            agreement.fromClient().forEach(fromClient::putIfAbsent);
        } else {
            underFloorControl = peer.floor().isPresent();
        }
        agreedStreams = peer;
        agreement = new Agreement(
                speechAddress(peer),
                floorAddress(peer),
                peer.direction().receives()
                        && ourLimit().sends()
                        && peer.speechAddress().isPresent(),
                talksFreely(peer),
                VoiceFormat.of(received),
                Map.copyOf(fromClient),
                floorTerms(peer),
                parameters.floorSsrc().orElse(call.floorSsrc()));
        return agreement;
    }

    private FloorTerms floorTerms(PeerStreams peer) {
        FloorParameters parameters = peer.floorParameters();
        return new FloorTerms(
                mayTalk(peer),
                parameters.queueing() && mayQueue(),
                priority(parameters.priority()).orElse(0));
    }

    /** A client on hold still sends from where it did. */
    private Optional<InetSocketAddress> speechAddress(PeerStreams peer) {
        return peer.speechAddress().or(() -> Optional.ofNullable(agreement).flatMap(Agreement::speechAddress));
    }

    private Optional<InetSocketAddress> floorAddress(PeerStreams peer) {
        return peer.floor()
                .flatMap(floor ->
                        floor.address().or(() -> Optional.ofNullable(agreement).flatMap(Agreement::floorAddress)));
    }

    private boolean mayTalk(PeerStreams peer) {
        return !member.receiveOnly()
                && peer.direction().sends()
                && speechAddress(peer).isPresent()
                && floorAddress(peer).isPresent();
    }

    private boolean talksFreely(PeerStreams peer) {
        boolean unfloored =
                mode() == CallMedia.Mode.AMBIENT_LISTENING || (mode() != CallMedia.Mode.GROUP && !underFloorControl);
        return unfloored && !member.receiveOnly() && peer.direction().sends();
    }

    /** In ambient listening, voice goes one way (TS 24.379 6.2.1). */
    private Direction ourLimit() {
        if (mode() != CallMedia.Mode.AMBIENT_LISTENING) {
            return Direction.SENDRECV;
        }
        return member.receiveOnly() ? Direction.SENDONLY : Direction.RECVONLY;
    }

    private CallMedia.Mode mode() {
        return call.options().mode();
    }

    private boolean mayQueue() {
        return call.options().queueing() && !call.options().audioCutIn();
    }

    /** 14.3.3. mc_priority starts at 1, so the default priority goes unsaid. */
    private OptionalInt priority(OptionalInt wanted) {
        int granted = Math.min(wanted.orElse(0), Math.min(member.priority(), call.priorityLevels()));
        return granted < 1 || member.receiveOnly() || call.options().audioCutIn()
                ? OptionalInt.empty()
                : OptionalInt.of(granted);
    }

    private MediaDescription speech(List<PayloadFormat> formats, Direction direction) {
        return direction.within(ourLimit()).speech(speechPort, formats);
    }

    /** RFC 3264 8: the version changes when the description does, and only then. */
    private void publish(List<MediaDescription> next) {
        if (!lines.isEmpty() && !lines.equals(next)) {
            version++;
        }
        lines = List.copyOf(next);
    }
}
