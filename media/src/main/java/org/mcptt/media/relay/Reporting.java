package org.mcptt.media.relay;

import org.mcptt.media.detail.CallDetails;
import java.util.function.Consumer;
import org.mcptt.domain.event.Event;

/** Where all calls leave what operators are to see. */
record Reporting(MediaMeters meters, CallDetails details, Consumer<Event> events) {}
