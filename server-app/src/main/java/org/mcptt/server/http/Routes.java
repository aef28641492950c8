package org.mcptt.server.http;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** WildFly finds the routes and the filters by their annotations. */
@ApplicationPath("/")
public class Routes extends Application {}
