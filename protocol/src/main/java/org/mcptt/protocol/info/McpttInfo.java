package org.mcptt.protocol.info;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/** An mcptt-info body (TS 24.379 F.1): an immutable set of {@link Parameter}s. */
public final class McpttInfo {
    public static final String TYPE = "application/vnd.3gpp.mcptt-info+xml";
    public static final McpttInfo EMPTY = new McpttInfo(Map.of());

    private final Map<Parameter<?>, List<?>> values;

    McpttInfo(Map<Parameter<?>, List<?>> values) {
        this.values = Map.copyOf(values);
    }

    public static McpttInfo parse(byte[] document) {
        return McpttInfoXml.read(document);
    }

    public static Optional<McpttInfo> in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.content()));
    }

    /** Every value of an element that may be repeated. */
    public <V> List<V> all(Parameter<V> parameter) {
        return values.getOrDefault(parameter, List.of()).stream()
                .map(parameter.type::cast)
                .toList();
    }

    /** The value of an element. Two different values are refused, since nothing says which one counts. */
    public <V> Optional<V> get(Parameter<V> parameter) {
        List<V> distinct = all(parameter).stream().distinct().toList();
        if (distinct.size() > 1) {
            throw new MalformedException("mcptt-info has " + distinct.size() + " different values of " + parameter);
        }
        return distinct.stream().findFirst();
    }

    public <V> V require(Parameter<V> parameter) {
        return get(parameter)
                .orElseThrow(() -> new MalformedException("the request has no mcptt-info body with " + parameter));
    }

    /** Whether an indicator is present and true. */
    public boolean is(Parameter<Boolean> indicator) {
        return get(indicator).orElse(false);
    }

    /** Whether it says that a call is an emergency or an imminent peril. */
    public boolean isUrgent() {
        return is(Parameter.EMERGENCY_IND) || is(Parameter.IMMINENT_PERIL_IND);
    }

    /** Whether it has the indicator of an emergency, an imminent peril or an alert, true or false. */
    public boolean hasIndicators() {
        return values.containsKey(Parameter.EMERGENCY_IND)
                || values.containsKey(Parameter.IMMINENT_PERIL_IND)
                || values.containsKey(Parameter.ALERT_IND);
    }

    /** With every element of another body, each in place of this one's. */
    public McpttInfo with(McpttInfo other) {
        Map<Parameter<?>, List<?>> merged = new HashMap<>(values);
        merged.putAll(other.values);
        return new McpttInfo(merged);
    }

    public <V> McpttInfo with(Parameter<V> parameter, V value) {
        return withAll(parameter, List.of(value));
    }

    public <V> McpttInfo withAll(Parameter<V> parameter, List<V> all) {
        Map<Parameter<?>, List<?>> changed = new HashMap<>(values);
        changed.put(parameter, List.copyOf(all));
        changed.values().removeIf(List::isEmpty);
        return new McpttInfo(changed);
    }

    /** Just these elements. */
    public McpttInfo only(Parameter<?>... parameters) {
        Map<Parameter<?>, List<?>> kept = new HashMap<>(values);
        kept.keySet().retainAll(List.of(parameters));
        return new McpttInfo(kept);
    }

    public <V> McpttInfo without(Parameter<V> parameter) {
        return withAll(parameter, List.of());
    }

    public BodyPart toPart() {
        return new BodyPart(TYPE, McpttInfoXml.write(this));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof McpttInfo info && values.equals(info.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    /** Leaves out the access token, so that it reaches no log. */
    @Override
    public String toString() {
        return without(Parameter.ACCESS_TOKEN).values.toString();
    }
}
