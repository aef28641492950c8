package org.mcptt.protocol.info;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.xml.XmlCodec;
import org.mcptt.protocol.xml.XmlTree;

/** Reads and writes mcptt-info. The order, the place and the form of each element are those of its {@link Parameter}. */
final class McpttInfoXml {
    static final String NAMESPACE = "urn:3gpp:ns:mcpttInfo:1.0";
    static final QName ROOT = name("mcpttinfo");

    private static final Map<String, Parameter<?>> BY_LOWER_CASE_NAME = spellings();
    private static final List<Parameter<Boolean>> CALLS_FOR_HELP =
            List.of(Parameter.EMERGENCY_IND, Parameter.ALERT_IND, Parameter.IMMINENT_PERIL_IND);

    /** Without one of these, a request would be about something or somebody else. */
    private static final Set<Parameter<?>> VITAL = Set.of(
            Parameter.ACCESS_TOKEN,
            Parameter.SESSION_TYPE,
            Parameter.REQUEST_URI,
            Parameter.CALLED_PARTY_ID,
            Parameter.CALLING_GROUP_ID,
            Parameter.EMERGENCY_IND,
            Parameter.ALERT_IND,
            Parameter.IMMINENT_PERIL_IND,
            Parameter.ORIGINATED_BY,
            Parameter.CLIENT_ID);

    private static final Set<Parameter<?>> REPEATABLE =
            Set.of(Parameter.MKFC_GKTPS, Parameter.NON_ACKNOWLEDGED_USER, Parameter.FUNCTIONAL_ALIAS);
    private static final XmlCodec<ElementXml> WRITER = new XmlCodec<>(ElementXml.class, ROOT, Map.of());

    private McpttInfoXml() {}

    private static Map<String, Parameter<?>> spellings() {
        Map<String, Parameter<?>> spellings = new HashMap<>();
        Parameter.all().forEach(parameter -> spellings.put(parameter.element.toLowerCase(Locale.ROOT), parameter));
        // The names of early releases.
        spellings.put("mcptt-calling-user-identity", Parameter.CALLING_USER_ID);
        spellings.put("mcptt-group-id", Parameter.CALLING_GROUP_ID);
        // F.1.3 has "urgency indication" for the schema's urgency-ind.
        spellings.put("urgency-indication", Parameter.URGENCY_IND);
        return Map.copyOf(spellings);
    }

    static QName name(String element) {
        return new QName(NAMESPACE, element);
    }

    /** An extension is found whether or not its sender put it under anyExt. */
    static McpttInfo read(byte[] document) {
        Map<Parameter<?>, List<XmlTree>> elements = new LinkedHashMap<>();
        XmlTree.read(document, ROOT)
                .all("mcptt-Params")
                .flatMap(XmlTree::children)
                .forEach(element -> {
                    Parameter<?> parameter =
                            BY_LOWER_CASE_NAME.get(element.name().toLowerCase(Locale.ROOT));
                    if (parameter != null) {
                        elements.computeIfAbsent(parameter, key -> new ArrayList<>())
                                .add(element);
                    }
                });
        Map<Parameter<?>, List<?>> values = new HashMap<>();
        boolean urgent = CALLS_FOR_HELP.stream()
                .anyMatch(indicator -> values(indicator, elements.getOrDefault(indicator, List.of()), document)
                        .contains(true));
        elements.forEach((parameter, found) -> {
            // A call for help is not refused for an element that it can do without.
            boolean dispensable = urgent && !VITAL.contains(parameter);
            try {
                List<?> read = values(parameter, found, document);
                if (!dispensable || !isAmbiguous(parameter, read)) {
                    values.put(parameter, read);
                }
            } catch (MalformedException | RefusedException e) {
                if (!dispensable) {
                    throw e;
                }
            }
        });
        values.values().removeIf(List::isEmpty);
        return new McpttInfo(values);
    }

    private static boolean isAmbiguous(Parameter<?> parameter, List<?> values) {
        return !REPEATABLE.contains(parameter) && values.stream().distinct().count() > 1;
    }

    private static List<?> values(Parameter<?> parameter, List<XmlTree> elements, byte[] document) {
        try {
            return parameter.form == Parameter.Form.KEYS
                    ? GroupKeysXml.read(document)
                    : elements.stream()
                            .map(McpttInfoXml::text)
                            .filter(text -> !text.isEmpty())
                            .flatMap(text -> parameter.parser.apply(text).stream())
                            .toList();
        } catch (MalformedException e) {
            throw new MalformedException(parameter + ": " + e.getMessage());
        }
    }

    /** Bare or wrapped, whichever form the schema has. */
    private static String text(XmlTree element) {
        RefusedException.require(
                element.attribute("type").filter("Encrypted"::equalsIgnoreCase).isEmpty(), WarningCode.CANNOT_DECRYPT);
        return element.first("mcpttURI")
                .or(() -> element.first("mcpttString"))
                .or(() -> element.first("mcpttBoolean"))
                .orElse(element)
                .text();
    }

    static byte[] write(McpttInfo info) {
        ElementXml root = new ElementXml();
        ElementXml params = root.child(name("mcptt-Params"));
        ElementXml extensions = null;
        for (Parameter<?> parameter : Parameter.all()) {
            for (Object value : info.all(parameter)) {
                if (parameter.isExtension() && extensions == null) {
                    extensions = params.child(name("anyExt"));
                }
                fill((extensions == null ? params : extensions).child(name(parameter.element)), parameter.form, value);
            }
        }
        return WRITER.write(root);
    }

    private static void fill(ElementXml element, Parameter.Form form, Object value) {
        switch (form) {
            case BARE -> element.text(value);
            case URI -> wrapper(element, "mcpttURI").text(value);
            case STRING -> wrapper(element, "mcpttString").text(value);
            case BOOLEAN -> wrapper(element, "mcpttBoolean").text(value);
            case KEYS -> GroupKeysXml.write(element, (GroupKeys) value);
        }
    }

    private static ElementXml wrapper(ElementXml element, String name) {
        return element.attribute("type", "Normal").child(name(name));
    }
}
