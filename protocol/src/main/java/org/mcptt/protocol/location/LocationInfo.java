package org.mcptt.protocol.location;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.xml.XmlTree;

/**
 * What the three kinds of location-info body share (TS 24.379 F.3). The server reads only a {@link LocationReport} from
 * a request and passes no body on as it came, so nobody else's Request or Configuration reaches a client (13.2.5).
 */
public final class LocationInfo {
    public static final String TYPE = "application/vnd.3gpp.mcptt-location-info+xml";

    static final int MAX_ID_LENGTH = 64;

    /** The type in early releases. */
    private static final String EARLY_TYPE = "application/vnd.3gpp.location-info+xml";

    private static final QName ROOT = new QName("urn:3gpp:ns:mcpttLocationInfo:1.0", "location-info");
    private static final Pattern ID = Pattern.compile("[^\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]{0," + MAX_ID_LENGTH + "}");

    private LocationInfo() {}

    /** The parts of either type. */
    public static List<BodyPart> parts(Bodies bodies) {
        return Stream.concat(bodies.all(TYPE).stream(), bodies.all(EARLY_TYPE).stream())
                .toList();
    }

    /** The other parts. */
    public static Bodies removedFrom(Bodies bodies) {
        List<BodyPart> removed = parts(bodies);
        return new Bodies(
                bodies.parts().stream().filter(part -> !removed.contains(part)).toList());
    }

    /** Throws {@link MalformedException} unless the part is a location-info document, whatever it holds. */
    public static void check(BodyPart part) {
        read(part.content());
    }

    static XmlTree read(byte[] document) {
        return XmlTree.read(document, ROOT);
    }

    static Optional<XmlTree> first(Bodies bodies, String element) {
        return parts(bodies).stream()
                .flatMap(part -> read(part.content()).all(element))
                .findFirst();
    }

    static BodyPart write(String element, Consumer<XmlTree> content) {
        XmlTree root = new XmlTree(ROOT.getLocalPart());
        content.accept(root.add(element));
        return new BodyPart(TYPE, root.write(ROOT.getNamespaceURI()));
    }

    /** Whether an identifier is short, and can be written on one line of XML 1.0. */
    static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new MalformedException(otherwise);
        }
    }
}
