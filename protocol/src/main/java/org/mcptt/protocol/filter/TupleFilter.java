package org.mcptt.protocol.filter;

import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.xml.XmlCodec;

/**
 * A filter that narrows affiliation notifications to some tuples. It is matched as text: a peer's XPath is never run.
 *
 * @param ids the tuples wanted; empty for all
 */
public record TupleFilter(Set<String> ids) {
    public static final String TYPE = "application/simple-filter+xml";
    public static final TupleFilter ALL = new TupleFilter(Set.of());

    static final String NAMESPACE = "urn:ietf:params:xml:ns:simple-filter";

    private static final Pattern TUPLE = Pattern.compile("tuple\\s*+\\[\\s*+@id\\s*+=\\s*+[\"']([^\"']++)[\"']");
    private static final XmlCodec<Xml> CODEC = new XmlCodec<>(Xml.class, new QName(NAMESPACE, "filter-set"), Map.of());

    @XmlRootElement(name = "filter-set")
    static final class Xml {
        @XmlElement(name = "filter")
        List<FilterXml> filters = new ArrayList<>();
    }

    static final class FilterXml {
        @XmlElementWrapper(name = "what")
        @XmlElement(name = "include")
        List<String> includes = new ArrayList<>();
    }

    public static TupleFilter parse(byte[] document) {
        return new TupleFilter(CODEC.read(document).filters.stream()
                .flatMap(filter -> filter.includes.stream())
                .filter(Objects::nonNull)
                .flatMap(path -> TUPLE.matcher(path).results())
                .map(match -> match.group(1))
                .collect(Collectors.toUnmodifiableSet()));
    }

    public static TupleFilter in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.content())).orElse(ALL);
    }

    public boolean includes(String tupleId) {
        return ids.isEmpty() || ids.stream().anyMatch(tupleId::equalsIgnoreCase);
    }
}
