package org.mcptt.media.floor;

/**
 * What was negotiated with a participant.
 *
 * @param mayTalk false for a receive-only member, and for a client that sends no speech or has no floor control
 * @param maxPriority mc_priority; 0, the default priority, if there is none
 */
public record FloorTerms(boolean mayTalk, boolean queueing, int maxPriority) {}
