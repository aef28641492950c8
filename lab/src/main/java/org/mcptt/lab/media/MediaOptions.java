package org.mcptt.lab.media;

/**
 * What a radio offers and answers.
 *
 * @param keepsPayloadType whether an answer has the codec's own payload type, in place of the offer's (RFC 3264 6.1)
 * @param priority the highest floor priority that it asks for
 */
public record MediaOptions(Codec codec, boolean keepsPayloadType, boolean queueing, int priority) {}
