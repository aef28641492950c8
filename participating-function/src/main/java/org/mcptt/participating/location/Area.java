package org.mcptt.participating.location;

import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;

/**
 * One polygon of an emergency alert area or of a group's geographic area.
 *
 * @param group whose members it holds for; absent for everybody
 */
public record Area(Subject subject, @Nullable Identity group, Outline outline) {
    /**
     * What a client is told that it has entered or left. A notification names no area, so all emergency alert areas are
     * one subject, and so are all the areas of a group.
     *
     * @param group absent for the emergency alert areas
     */
    public record Subject(@Nullable Identity group) {}

    public static Area emergencyAlert(@Nullable Identity group, Outline outline) {
        return new Area(new Subject(null), group, outline);
    }

    public static Area ofGroup(Identity group, Outline outline) {
        return new Area(new Subject(group), group, outline);
    }
}
