package org.mcptt.media.negotiation;

import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.rtp.AmrWb;
import org.mcptt.protocol.rtp.RtpPacket;
import org.mcptt.protocol.sdp.PayloadFormat;

/** The form in which one client sends or receives the call's codec. */
public record VoiceFormat(int payloadType, Packing packing) {
    static VoiceFormat of(PayloadFormat format) {
        return new VoiceFormat(format.payloadType(), Codecs.packing(format));
    }

    /** A talker's packet in this form. Repacking a broken payload throws {@link MalformedException}. */
    public RtpPacket convert(RtpPacket packet, Packing from) {
        RtpPacket typed = packet.payloadType() == payloadType ? packet : packet.withPayloadType(payloadType);
        if (from == packing) {
            return typed;
        }
        byte[] payload = packet.payload();
        return typed.withPayload(
                packing == Packing.OCTET_ALIGNED ? AmrWb.toOctetAligned(payload) : AmrWb.toBandwidthEfficient(payload));
    }
}
