package org.mcptt.media.relay;

import java.util.function.Consumer;
import org.mcptt.domain.event.Event;
import org.mcptt.media.detail.CallDetails;

/** Where all calls leave what operators are to see. */
record Reporting(MediaMeters meters, CallDetails details, Consumer<Event> events) {}
