package org.mcptt.media.preestablished;

import java.util.Optional;
import org.mcptt.media.negotiation.SessionNegotiation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.SessionDescription;

/** The streams of one pre-established session: what is negotiated, and the ports that follow it. It is called from one mailbox. */
public final class SessionMedia {
    private final SessionNegotiation negotiation;
    private final SessionPorts ports;

    public SessionMedia(SessionNegotiation negotiation, SessionPorts ports) {
        this.negotiation = negotiation;
        this.ports = ports;
        apply();
    }

    /** See {@link SessionNegotiation#firstAnswer}. */
    public SessionDescription firstAnswer() {
        return negotiation.firstAnswer();
    }

    /** See {@link SessionNegotiation#description}. */
    public SessionDescription description() {
        return negotiation.description();
    }

    /** See {@link SessionNegotiation#suits}. */
    public boolean suits(SessionDescription callOffer) {
        return negotiation.suits(callOffer);
    }

    /** See {@link SessionNegotiation#offerFor}. */
    public SessionDescription offerFor(SessionDescription callOffer) {
        return negotiation.offerFor(callOffer);
    }

    /** See {@link SessionNegotiation#referred}. */
    public SessionDescription referred(Optional<SessionDescription> offer, boolean inGroup) {
        return negotiation.referred(offer, inGroup);
    }

    /** See {@link SessionNegotiation#unasked}. */
    public SessionDescription unasked() {
        return negotiation.unasked();
    }

    /** See {@link SessionNegotiation#requireSameCodec}. */
    public void requireSameCodec(SessionDescription offer) {
        negotiation.requireSameCodec(offer);
    }

    /** See {@link SessionNegotiation#change}. */
    public SessionDescription change(SessionDescription offer) {
        SessionDescription answer = negotiation.change(offer);
        apply();
        return answer;
    }

    /** See {@link SessionNegotiation#changeInCall}. */
    public SessionDescription changeInCall(SessionDescription offer, FloorParameters granted) {
        SessionDescription answer = negotiation.changeInCall(offer, granted);
        apply();
        return answer;
    }

    /** See {@link SessionNegotiation#answered}. */
    public void answered(SessionDescription answer) {
        negotiation.answered(answer);
        apply();
    }

    /** See {@link SessionNegotiation#move}. */
    public void move(SessionDescription offer) {
        negotiation.move(offer);
        apply();
    }

    /** For a call that has come with this offer; with none, for one that the client asks for. */
    public Splice splice(Optional<SessionDescription> callOffer) {
        return spliceOver(ports.link(callOffer.flatMap(negotiation::speechAddressOf)));
    }

    /** For a call that the client asks of a controlling function in another server. */
    public Splice spliceToPeer() {
        return spliceOver(ports.linkToPeer());
    }

    private Splice spliceOver(SessionPorts.Link link) {
        return new Splice(negotiation, negotiation.forCall(link.speechPort(), link.attributes()), link);
    }

    /** See {@link SessionPorts#belongsTo}. */
    public void belongsTo(Identity user) {
        ports.belongsTo(user);
    }

    public void send(McpcMessage message) {
        ports.send(message);
    }

    public void close() {
        ports.close();
    }

    private void apply() {
        ports.use(negotiation.terms(), negotiation.credentials(), negotiation.hasControlLine());
    }
}
