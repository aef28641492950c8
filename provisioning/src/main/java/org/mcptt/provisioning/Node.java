package org.mcptt.provisioning;

import java.util.List;

/** A value of a YAML or JSON document, with its line. Scalars stay text, so a name such as 007 or No is kept. */
sealed interface Node {
    Place place();

    record Empty(Place place) implements Node {}

    record Scalar(Place place, String text) implements Node {}

    record Sequence(Place place, List<Node> items) implements Node {}

    /** Keys and values in turn, repeated keys included. */
    record Mapping(Place place, List<Node> keysAndValues) implements Node {}

    /** How an error message refers to this value. */
    default String describe() {
        if (this instanceof Scalar scalar) {
            return Place.quote(scalar.text());
        }
        if (this instanceof Empty) {
            return "an empty value";
        }
        return this instanceof Sequence ? "a list" : "keys and values";
    }
}
