package org.mcptt.server.alarm;

import java.time.Instant;

/**
 * An alarm that is raised.
 *
 * @param detail names what is at fault
 */
public record Raised(Alarm alarm, Instant since, String detail) {}
