package org.mcptt.media.negotiation;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import org.mcptt.media.floor.FloorTerms;

/**
 * The outcome of an offer and its answer.
 *
 * @param speechAddress empty for a client that has been on hold from the start
 * @param floorAddress empty for a client without floor control, which can only listen
 * @param hears whether the client takes voice
 * @param talksFreely whether its voice is passed on whoever has the floor
 * @param toClient the form of the voice that it is sent
 * @param fromClient the payload types that it may send
 * @param floorSsrc what goes in the header of floor messages to it
 */
public record Agreement(
        Optional<InetSocketAddress> speechAddress,
        Optional<InetSocketAddress> floorAddress,
        boolean hears,
        boolean talksFreely,
        VoiceFormat toClient,
        Map<Integer, Packing> fromClient,
        FloorTerms terms,
        long floorSsrc) {}
