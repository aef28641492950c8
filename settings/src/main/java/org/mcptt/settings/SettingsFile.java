package org.mcptt.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.mcptt.protocol.Printable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Reads a YAML file whose keys are nested, dotted or both. It works on the parser's events, so that a value stays the
 * text that was written: a token of digits keeps its leading zeros.
 */
final class SettingsFile {
    static final int MAX_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 4;

    private final String file;
    private final Iterator<Event> events;
    private final Map<String, Given> values = new LinkedHashMap<>();

    private SettingsFile(String file, String text) {
        this.file = file;
        this.events =
                new Parse(LoadSettings.builder().build()).parseString(text).iterator();
    }

    static Map<String, Given> read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw StartException.of("cannot read the settings file " + file, e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new StartException(file + ": a settings file may hold 1 MiB at most");
        }
        return parse(file.toString(), decode(file, bytes));
    }

    static Map<String, Given> parse(String file, String text) {
        try {
            return new SettingsFile(file, text).documents();
        } catch (MarkedYamlEngineException e) {
            throw new StartException(
                    place(file, e.getProblemMark()) + ": not valid YAML: " + Printable.of(e.getProblem()));
        } catch (YamlEngineException e) {
            throw new StartException(file + ": not valid YAML: " + Printable.of(String.valueOf(e.getMessage())));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            // The parser lets these out for some escapes that are cut short or out of range.
            throw new StartException(file + ": not valid YAML: a backslash in double quotes starts no valid escape");
        }
    }

    private static String decode(Path file, byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        Charset charset = mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : UTF_8;
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new StartException(file + ": not " + charset + " text");
        }
    }

    private Map<String, Given> documents() {
        while (events.hasNext()) {
            Event event = events.next();
            switch (event.getEventId()) {
                case MappingStart -> mapping("", 1);
                case StreamStart, StreamEnd, DocumentStart, DocumentEnd -> {}
                default -> {
                    if (!(event instanceof ScalarEvent scalar && isNull(scalar))) {
                        throw error(event, "expected settings, as in \"sip.port: 5060\"");
                    }
                }
            }
        }
        return values;
    }

    private void mapping(String prefix, int depth) {
        for (Event key = events.next(); key.getEventId() != Event.ID.MappingEnd; key = events.next()) {
            if (!(key instanceof ScalarEvent word)) {
                throw error(key, "expected the name of a setting");
            }
            String name = prefix + word.getValue();
            Event value = events.next();
            if (value.getEventId() == Event.ID.MappingStart) {
                if (depth == MAX_DEPTH || Keys.named(name).isPresent()) {
                    throw error(key, Printable.of(name) + " takes a value, not more keys");
                }
                mapping(name + ".", depth + 1);
            } else if (!(value instanceof ScalarEvent scalar && isNull(scalar) && isSection(name))) {
                Given earlier = values.put(name, new Given(text(name, value), place(file, key.getStartMark())));
                if (earlier != null) {
                    throw error(key, Printable.of(name) + " is already set at " + earlier.origin());
                }
            }
        }
    }

    /** A list becomes the comma-separated text that the other sources give. */
    private String text(String name, Event value) {
        if (value.getEventId() != Event.ID.SequenceStart) {
            return scalar(name, value);
        }
        StringJoiner items = new StringJoiner(",");
        for (Event item = events.next(); item.getEventId() != Event.ID.SequenceEnd; item = events.next()) {
            items.add(scalar(name, item));
        }
        return items.toString();
    }

    private String scalar(String name, Event value) {
        if (value instanceof ScalarEvent scalar) {
            return isNull(scalar) ? "" : scalar.getValue();
        }
        throw error(value, Printable.of(name) + " takes a plain value or a list of them, with no aliases");
    }

    /** "sip:" with all its lines commented out sets nothing. */
    private static boolean isSection(String name) {
        return Keys.all().stream().anyMatch(key -> key.name().startsWith(name + "."));
    }

    private static boolean isNull(ScalarEvent scalar) {
        return scalar.isPlain() && scalar.getValue().matches("|~|null|Null|NULL");
    }

    private StartException error(Event at, String cause) {
        return new StartException(place(file, at.getStartMark()) + ": " + cause);
    }

    private static String place(String file, Optional<Mark> mark) {
        return file + mark.map(found -> ":" + (found.getLine() + 1)).orElse("");
    }
}
