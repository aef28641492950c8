package org.mcptt.server.location;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.mcptt.domain.directory.Directory;
import org.mcptt.participating.location.Area;
import org.mcptt.participating.location.Outline;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** Reads areas from GeoJSON (RFC 7946): a FeatureCollection, or one Feature. */
final class GeoJsonAreas {
    static final int MAX_POLYGONS = 10_000;

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(32).build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build());

    private final Directory directory;

    GeoJsonAreas(Directory directory) {
        this.directory = directory;
    }

    /** Throws {@link MalformedException} with the line and the cause. */
    List<Area> read(byte[] file) {
        try (JsonParser parser = JSON.createParser(file)) {
            return document(parser);
        } catch (JsonProcessingException e) {
            throw new MalformedException(
                    (e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ") + "not valid JSON: "
                            + Printable.of(e.getOriginalMessage()
                                    .replaceFirst("(?s) ?[(:] ?(start marker|for |enable|from `).*", "")));
        } catch (IOException e) {
            throw new MalformedException("not JSON text; save it as UTF-8");
        }
    }

    /** One feature at a time, so that each has its line. */
    private List<Area> document(JsonParser parser) throws IOException {
        require(parser.nextToken() == JsonToken.START_OBJECT, "line 1: expected a GeoJSON FeatureCollection");
        List<Area> areas = new ArrayList<>();
        ObjectNode rest = JSON.createObjectNode();
        boolean collection = false;
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
                collection = true;
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    int line = parser.currentTokenLocation().getLineNr();
                    feature(JSON.readTree(parser), line, areas);
                }
            } else {
                rest.set(name, JSON.readTree(parser));
            }
        }
        boolean ended = parser.nextToken() == null;
        require(
                ended,
                "line " + parser.currentTokenLocation().getLineNr()
                        + ": a second document follows; put all features in one FeatureCollection");
        if (!collection) {
            feature(rest, 1, areas);
        }
        return areas;
    }

    private void feature(JsonNode feature, int line, List<Area> areas) {
        try {
            require(
                    feature.path("type").asText().equals("Feature"),
                    "expected a Feature, or a FeatureCollection of them");
            Function<Outline, Area> purpose = purpose(feature);
            polygons(feature.path("geometry")).forEach(rings -> {
                require(areas.size() < MAX_POLYGONS, "the file has more than " + MAX_POLYGONS + " polygons");
                areas.add(purpose.apply(new Outline(items(rings)
                        .map(ring -> items(ring).map(GeoJsonAreas::corner).toList())
                        .toList())));
            });
        } catch (MalformedException e) {
            String name = property(feature, "name");
            throw new MalformedException(
                    "line " + line + (name.isEmpty() ? "" : " (" + Printable.of(name) + ")") + ": " + e.getMessage());
        }
    }

    private Function<Outline, Area> purpose(JsonNode feature) {
        String kind = property(feature, "kind").toLowerCase(Locale.ROOT);
        String named = property(feature, "group");
        Identity group = named.isEmpty()
                ? null
                : Identity.tryParse(named)
                        .filter(id -> directory.group(id).isPresent())
                        .orElseThrow(() -> new MalformedException("there is no group " + Printable.of(named)));
        if (kind.equals("emergency-alert")) {
            return outline -> Area.emergencyAlert(group, outline);
        }
        require(kind.equals("group"), "the property kind must be emergency-alert or group");
        if (group == null) {
            throw new MalformedException("the property group is missing");
        }
        return outline -> Area.ofGroup(group, outline);
    }

    /** Map editors change the case of column names, and write null for an empty cell. */
    private static String property(JsonNode feature, String name) {
        return feature.path("properties").properties().stream()
                .filter(entry -> entry.getKey().strip().equalsIgnoreCase(name)
                        && !entry.getValue().isNull())
                .map(entry -> entry.getValue().isTextual()
                        ? entry.getValue().asText().strip()
                        : entry.getValue().toString())
                .findFirst()
                .orElse("");
    }

    private static Stream<JsonNode> polygons(JsonNode geometry) {
        return switch (geometry.path("type").asText()) {
            case "Polygon" -> Stream.of(geometry.path("coordinates"));
            case "MultiPolygon" -> items(geometry.path("coordinates"));
            case "GeometryCollection" -> items(geometry.path("geometries")).flatMap(GeoJsonAreas::polygons);
            default -> throw new MalformedException("the geometry must be a Polygon or a MultiPolygon");
        };
    }

    private static Outline.Corner corner(JsonNode position) {
        require(position.path(0).isNumber() && position.path(1).isNumber(), "a corner must be [longitude, latitude]");
        return new Outline.Corner(
                position.path(0).doubleValue(), position.path(1).doubleValue());
    }

    private static Stream<JsonNode> items(JsonNode list) {
        require(list.isArray() && !list.isEmpty(), "the geometry lacks a list of coordinates");
        return StreamSupport.stream(list.spliterator(), false);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new MalformedException(otherwise);
        }
    }
}
