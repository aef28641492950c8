package org.mcptt.cluster;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.participating.location.LastLocation;
import org.mcptt.protocol.Identity;

/** What one node sends another. The simple name of each kind is on the wire, and nodes of two releases must agree on it. */
sealed interface Message {
    /** With the sender's list of nodes, and how many nanoseconds it has run. */
    record Ping(NodeStatus status, long sent, Set<String> nodes, long age) implements Message {}

    record Pong(Lease.Grant grant) implements Message {}

    /** The sender has stopped serving, and all its writes are made. */
    record Farewell() implements Message {}

    /** Begins a conversation, under a number of the sender's. */
    record Open(long link, Request request) implements Message {}

    record Frame(long link, boolean fromOpener, Signal signal) implements Message {}

    /** All the affiliations of one member of a group or, with no user, of the whole group. */
    record Affiliated(Identity group, @Nullable Identity user, List<Affiliation> affiliations) implements Message {}

    record Located(LastLocation location) implements Message {}

    /** See {@link Questions}. */
    sealed interface OfOperators extends Message {}

    record Asked(long number, String question, String argument) implements OfOperators {}

    record Answered(long number, @Nullable String answer) implements OfOperators {}

    record Told(String question, String argument) implements OfOperators {}
}
