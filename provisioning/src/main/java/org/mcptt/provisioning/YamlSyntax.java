package org.mcptt.provisioning;

import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Parses YAML. Only the parser's events are used, so no tag can make it construct an object. */
final class YamlSyntax {
    private static final Set<String> NULLS = Set.of("", "~", "null");
    /** The parser copies its window at each refill; a small buffer would make one long value take quadratic time. */
    private static final int BUFFER_CHARACTERS = 1 << 20;

    private YamlSyntax() {}

    static List<Node> parse(String file, String text, LongConsumer charactersRead) {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(Math.min(text.length() + 2, BUFFER_CHARACTERS))
                .build();
        TreeBuilder tree = new TreeBuilder();
        Place place = new Place(file, 1);
        try {
            for (Event event : new Parse(settings).parseString(text)) {
                Mark start = event.getStartMark().orElseThrow();
                charactersRead.accept(start.getIndex());
                int line = start.getLine() + 1;
                place = line == place.line() ? place : new Place(file, line);
                add(tree, place, event);
            }
        } catch (MarkedYamlEngineException e) {
            throw syntaxError(place, e);
        } catch (ReaderException e) {
            throw Place.of(file, text, Math.max(0, text.indexOf(e.getCodePoint())))
                    .error("YAML does not allow the character U+%04X".formatted(e.getCodePoint()));
        } catch (NumberFormatException e) {
            throw place.error("not valid YAML: an escape after a backslash is cut off, or its number is too large");
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw place.error("not valid YAML: " + Printable.of(String.valueOf(e.getMessage())));
        }
        return tree.documents();
    }

    private static void add(TreeBuilder tree, Place place, Event event) {
        if (event instanceof AliasEvent alias) {
            tree.alias(place, alias.getAlias().getValue());
        } else if (event instanceof ScalarEvent scalar) {
            boolean empty = scalar.isPlain() && NULLS.contains(scalar.getValue());
            tree.scalar(place, empty ? null : scalar.getValue(), anchor(scalar));
        } else if (event instanceof CollectionStartEvent start) {
            tree.start(place, start instanceof MappingStartEvent, anchor(start));
        } else if (event instanceof CollectionEndEvent) {
            tree.end();
        }
    }

    private static @Nullable String anchor(NodeEvent event) {
        return event.getAnchor().map(Anchor::getValue).orElse(null);
    }

    private static ProvisioningException syntaxError(Place last, MarkedYamlEngineException e) {
        int line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(last.line());
        String context = e.getContextMark()
                .filter(mark -> mark.getLine() + 1 != line)
                .map(mark -> " (" + e.getContext() + " that starts on line " + (mark.getLine() + 1) + ")")
                .orElse("");
        return new Place(last.file(), line).error("not valid YAML: " + Printable.of(e.getProblem() + context));
    }
}
