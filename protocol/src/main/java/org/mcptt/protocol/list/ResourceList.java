package org.mcptt.protocol.list;

import jakarta.xml.bind.annotation.XmlAnyAttribute;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElements;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.xml.XmlCodec;

/** The users that a request is for: a resource-lists body (RFC 4826, RFC 5366), with its lists run together. */
public record ResourceList(List<Entry> entries) {
    public static final String TYPE = "application/resource-lists+xml";
    public static final int MAX_ENTRIES = 256;
    static final String NAMESPACE = "urn:ietf:params:xml:ns:resource-lists";

    private static final String COPY_CONTROL = "urn:ietf:params:xml:ns:copycontrol";
    /** Those of a REFER (11.1.1.2.2.1) hold whole bodies. They also follow a tel URI, and may be badly escaped. */
    private static final Pattern URI_HEADERS = Pattern.compile("(?s)\\?[^?@=]*+=.*");

    private static final XmlCodec<Xml> CODEC =
            new XmlCodec<>(Xml.class, new QName(NAMESPACE, "resource-lists"), Map.of());

    /**
     * One user.
     *
     * @param anonymize the URI is not to be shown to those who are invited (RFC 5364)
     */
    public record Entry(Identity uri, boolean anonymize) {}

    /** An entry whose URI is as it was written. */
    public record Written(String uri, boolean anonymize) {
        public Entry entry() {
            return new Entry(Identity.of(withoutHeaders()), anonymize);
        }

        public String withoutHeaders() {
            return URI_HEADERS.matcher(uri).replaceFirst("");
        }

        /** What follows the "?", still escaped; empty if there is none. */
        public String headers() {
            return uri.substring(Math.min(uri.length(), withoutHeaders().length() + 1));
        }
    }

    @XmlRootElement(name = "resource-lists")
    static final class Xml {
        @XmlElement(name = "list")
        final List<ListXml> lists = new ArrayList<>();
    }

    static final class ListXml {
        @XmlElements({
            @XmlElement(name = "list", type = ListXml.class),
            @XmlElement(name = "entry", type = EntryXml.class)
        })
        final List<Object> children = new ArrayList<>();
    }

    static final class EntryXml {
        @XmlAttribute
        @Nullable
        String uri;

        @XmlAnyAttribute
        final Map<QName, String> others = new LinkedHashMap<>();
    }

    /** A URI that is listed twice counts once, and is anonymous if either entry says so. */
    public ResourceList {
        Map<Identity, Boolean> distinct = new LinkedHashMap<>();
        entries.forEach(entry -> distinct.merge(entry.uri(), entry.anonymize(), Boolean::logicalOr));
        if (distinct.size() > MAX_ENTRIES) {
            throw new MalformedException("the resource list has more than " + MAX_ENTRIES + " entries");
        }
        entries = distinct.entrySet().stream()
                .map(entry -> new Entry(entry.getKey(), entry.getValue()))
                .toList();
    }

    public static ResourceList of(List<Identity> uris) {
        return new ResourceList(uris.stream().map(uri -> new Entry(uri, false)).toList());
    }

    public static ResourceList parse(byte[] document) {
        return new ResourceList(written(document).stream().map(Written::entry).toList());
    }

    /** The entries as they stand in a document, with all that follows each identity. */
    public static List<Written> written(byte[] document) {
        return CODEC.read(document).lists.stream()
                .flatMap(ResourceList::entriesOf)
                .toList();
    }

    /** A list of URIs that may have parameters and headers. */
    public static BodyPart partOf(List<Written> entries) {
        ListXml list = new ListXml();
        for (Written entry : entries) {
            EntryXml element = new EntryXml();
            element.uri = entry.uri();
            if (entry.anonymize()) {
                element.others.put(new QName(COPY_CONTROL, "copyControl", "cp"), "to");
                element.others.put(new QName(COPY_CONTROL, "anonymize", "cp"), "true");
            }
            list.children.add(element);
        }
        Xml xml = new Xml();
        xml.lists.add(list);
        return new BodyPart(TYPE, SipHeaders.of("Content-Disposition", "recipient-list"), CODEC.write(xml));
    }

    public static Optional<ResourceList> in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.content()));
    }

    public List<Identity> uris() {
        return entries.stream().map(Entry::uri).toList();
    }

    public BodyPart toPart() {
        return partOf(entries.stream()
                .map(entry -> new Written(entry.uri().toString(), entry.anonymize()))
                .toList());
    }

    private static Stream<Written> entriesOf(Object element) {
        if (element instanceof ListXml list) {
            return list.children.stream().flatMap(ResourceList::entriesOf);
        }
        EntryXml entry = (EntryXml) element;
        // In any namespace: a wish for privacy is not lost to a missing prefix.
        boolean anonymize = entry.others.entrySet().stream()
                .anyMatch(attribute -> attribute.getKey().getLocalPart().equalsIgnoreCase("anonymize")
                        && attribute.getValue().strip().matches("(?i)true|1"));
        String uri =
                XmlCodec.required(entry.uri, "the uri of a resource list entry").strip();
        String bare = uri.startsWith("<") && uri.endsWith(">") ? uri.substring(1, uri.length() - 1) : uri;
        return Stream.of(new Written(bare, anonymize));
    }
}
