package org.mcptt.protocol.info;

import java.util.List;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Values of the parameters. */
final class Samples {
    private Samples() {}

    /** Every value of a flag or an enumeration, and a few of any other type. It fails for a type that has none here. */
    static <V> List<V> of(Parameter<V> parameter) {
        return parameter.type.isEnum()
                ? List.of(parameter.type.getEnumConstants())
                : ofType(parameter).stream().map(parameter.type::cast).toList();
    }

    private static List<?> ofType(Parameter<?> parameter) {
        return switch (parameter.type.getSimpleName()) {
            case "Boolean" -> List.of(true, false);
            case "String" -> List.of(parameter + " <b>&소방");
            case "Identity" -> List.of(Identity.of("sip:a&" + parameter + "@example.org"), Identity.of("tel:+1"));
            case "ClientId" -> List.of(new ClientId("urn:uuid:1"));
            case "TimeOfRequest" ->
                List.of(new TimeOfRequest("2026-03-01T12:00:00"), new TimeOfRequest("2026-03-01T12:00:00.5+01:00"));
            case "GroupKeys" ->
                List.of(new GroupKeys(List.of(
                        new GroupKeys.Payload("3", "03", null, Identity.of("sip:temporary@example.org")),
                        new GroupKeys.Payload("1", "c0ffee", "2026-03-01T12:00:00Z", null),
                        new GroupKeys.Payload("<2>", "02", null, Identity.of("sip:temporary@example.org")))));
            default -> throw new AssertionError(parameter + " has no sample");
        };
    }

    /** With the first sample of each parameter. */
    static McpttInfo everything() {
        McpttInfo info = McpttInfo.EMPTY;
        for (Parameter<?> parameter : Parameter.all()) {
            info = info.with(bodies(parameter).get(0));
        }
        return info;
    }

    /** One for each sample, with nothing else in it. */
    static <V> List<McpttInfo> bodies(Parameter<V> parameter) {
        return of(parameter).stream()
                .map(value -> McpttInfo.EMPTY.with(parameter, value))
                .toList();
    }
}
