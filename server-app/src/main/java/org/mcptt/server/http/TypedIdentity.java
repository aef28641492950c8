package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;

/** Reads identities from a URL as people put them there: percent-encoded, or as they stand. */
final class TypedIdentity {
    private TypedIdentity() {}

    /**
     * What a raw path segment or query value can mean. An identity may hold percent signs of its own, so there can be
     * two readings. A plus is never a space. Throws {@link MalformedException} if there is none.
     */
    static List<Identity> readings(String segment) {
        List<Identity> readings = Stream.of(decoded(segment), segment)
                .flatMap(text -> Identity.tryParse(text).stream())
                .distinct()
                .toList();
        return readings.isEmpty() ? List.of(Identity.of(decoded(segment))) : readings;
    }

    /** The same for a filter, which has none when it is absent or empty. */
    static List<Identity> readingsIfGiven(@Nullable String parameter) {
        return parameter == null || parameter.isEmpty() ? List.of() : readings(parameter);
    }

    /** The first reading that names a group. */
    static Optional<Identity> groupAmong(List<Identity> readings, Directory directory) {
        return readings.stream().filter(id -> directory.group(id).isPresent()).findFirst();
    }

    static Optional<Identity> userAmong(List<Identity> readings, Directory directory) {
        return readings.stream().filter(id -> directory.user(id).isPresent()).findFirst();
    }

    /** A typing error must not read as word that all is well. */
    static String noSuchGroup(List<Identity> readings) {
        return "There is no group " + readings.get(0) + ".";
    }

    static String noSuchUser(List<Identity> readings) {
        return "There is no user " + readings.get(0) + ".";
    }

    static String decoded(String segment) {
        try {
            return URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            return segment;
        }
    }
}
