package org.mcptt.server;

/** The CDI event of the moment when all state is loaded, and SIP is about to be served. */
public record Starting() {}
