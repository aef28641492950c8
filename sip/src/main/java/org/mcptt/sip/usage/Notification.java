package org.mcptt.sip.usage;

import java.util.function.LongFunction;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * What a NOTIFY carries besides Event and Subscription-State.
 *
 * @param bodies asked for once for each NOTIFY sent, on the subscription's own mailbox, with that NOTIFY's number,
 *     counted from 1
 */
public record Notification(SipHeaders headers, LongFunction<Bodies> bodies) {}
