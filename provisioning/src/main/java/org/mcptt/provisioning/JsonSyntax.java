package org.mcptt.provisioning;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.mcptt.protocol.Printable;

/** Parses JSON, with the comments and trailing commas that hand-edited files have. */
final class JsonSyntax {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    /** The parts of Jackson's messages that are meant for programmers. */
    private static final Pattern ADVICE =
            Pattern.compile("(?s) \\(for \\w+ starting at .*|[:,]? \\(?(enable|from) `.*");

    private JsonSyntax() {}

    static List<Node> parse(String file, String text, LongConsumer charactersRead) {
        TreeBuilder tree = new TreeBuilder();
        Place place = new Place(file, 1);
        try (JsonParser parser = FACTORY.createParser(text)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                JsonLocation location = parser.currentTokenLocation();
                charactersRead.accept(location.getCharOffset());
                int line = location.getLineNr();
                place = line == place.line() ? place : new Place(file, line);
                switch (token) {
                    case START_OBJECT, START_ARRAY -> tree.start(place, token == JsonToken.START_OBJECT, null);
                    case END_OBJECT, END_ARRAY -> tree.end();
                    case VALUE_NULL -> tree.scalar(place, null, null);
                    default -> tree.scalar(place, parser.getText(), null);
                }
            }
        } catch (JsonEOFException e) {
            throw place.error("not valid JSON: the file ends before the document does");
        } catch (JsonProcessingException e) {
            Place at = e.getLocation() == null
                    ? place
                    : new Place(file, e.getLocation().getLineNr());
            throw at.error("not valid JSON: "
                    + Printable.of(ADVICE.matcher(e.getOriginalMessage()).replaceFirst("")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return tree.documents();
    }
}
