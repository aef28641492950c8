package org.mcptt.provisioning;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds documents from a parser's events, within the limits on nesting and size. */
final class TreeBuilder {
    private record Open(
            Place place,
            boolean mapping,
            List<Node> children,
            @Nullable String anchor,
            long sizeBefore) {}

    private record Anchored(Node node, long size) {}

    /** Long text counts as several values, so that aliases cannot multiply it without bound. */
    private static final int CHARACTERS_PER_VALUE = 64;

    private final Deque<Open> open = new ArrayDeque<>();
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final List<Node> documents = new ArrayList<>();
    private final String[] recent = new String[1 << 12];
    private long size;

    void scalar(Place place, @Nullable String text, @Nullable String anchor) {
        long before = size;
        count(place, 1 + (text == null ? 0 : text.length() / CHARACTERS_PER_VALUE));
        add(text == null ? new Node.Empty(place) : new Node.Scalar(place, shared(text)), anchor, before);
    }

    void start(Place place, boolean mapping, @Nullable String anchor) {
        if (open.size() == Limits.NESTING) {
            throw place.error("nested more than " + Limits.NESTING + " levels deep");
        }
        open.push(new Open(place, mapping, new ArrayList<>(), anchor, size));
        count(place, 1);
    }

    void end() {
        Open done = open.pop();
        List<Node> children = List.copyOf(done.children());
        Node node =
                done.mapping() ? new Node.Mapping(done.place(), children) : new Node.Sequence(done.place(), children);
        add(node, done.anchor(), done.sizeBefore());
    }

    void alias(Place place, String name) {
        Anchored target = anchors.get(name);
        if (target == null) {
            throw place.error("the alias " + Place.quote("*" + name) + " has no complete anchor before it");
        }
        count(place, target.size());
        add(target.node(), null, size);
    }

    List<Node> documents() {
        return documents;
    }

    /** Most scalars of a large file are the same few keys; one copy of each halves the memory needed. */
    private String shared(String text) {
        int slot = Math.floorMod(text.hashCode(), recent.length);
        if (!text.equals(recent[slot])) {
            recent[slot] = text;
        }
        return recent[slot];
    }

    private void add(Node node, @Nullable String anchor, long sizeBefore) {
        if (anchor != null) {
            anchors.put(anchor, new Anchored(node, size - sizeBefore));
        }
        (open.isEmpty() ? documents : open.element().children()).add(node);
    }

    private void count(Place place, long values) {
        size += values;
        if (size > Limits.VALUES) {
            throw place.error("more than " + Limits.VALUES + " values, with aliases expanded; split the file");
        }
    }
}
