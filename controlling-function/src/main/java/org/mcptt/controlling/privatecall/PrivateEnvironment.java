package org.mcptt.controlling.privatecall;

import org.mcptt.controlling.alias.FunctionalAliases;
import org.mcptt.controlling.emergency.EmergencyEnvironment;
import org.mcptt.controlling.groupcall.CallEnvironment;

/** What all private calls share. */
public record PrivateEnvironment(
        CallEnvironment calls,
        EmergencyEnvironment emergencies,
        FunctionalAliases aliases,
        PrivateCallOptions options) {}
