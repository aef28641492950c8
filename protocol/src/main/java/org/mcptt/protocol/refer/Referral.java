package org.mcptt.protocol.refer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.mcptt.protocol.RefusedException.require;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * What a REFER asks the server to send (RFC 3515, RFC 5368).
 *
 * @param method in upper case
 * @param targets never empty
 * @param content that of the first entry that has a body, or else of the first entry
 */
public record Referral(String method, ResourceList targets, UriHeaders content) {
    private static final Pattern METHOD = Pattern.compile("(?i);\\s*+method\\s*+=\\s*+\"?(\\w++)");
    private static final Pattern CID = Pattern.compile("(?i)^cid:");

    /** Refuses with 400 a REFER that cannot be read, and with warning 145 one whose list is empty. */
    public static Referral in(SipHeaders headers, Bodies bodies) {
        List<HeaderValue> referTo = headers.values("Refer-To");
        if (referTo.size() != 1) {
            throw new MalformedException("a REFER has one Refer-To, and this has " + referTo.size());
        }
        String uri = referTo.get(0).value();
        List<ResourceList.Written> entries = CID.matcher(uri).find()
                ? ResourceList.written(listAt(uri, headers, bodies).content())
                : List.of(new ResourceList.Written(uri, false));
        require(!entries.isEmpty(), WarningCode.NO_CALLED_PARTY.refusal().explained("the resource list is empty"));
        ResourceList targets = new ResourceList(
                entries.stream().map(ResourceList.Written::entry).toList());
        UriHeaders content = entries.stream()
                .map(entry -> UriHeaders.parse(entry.headers()))
                .filter(each -> !each.bodies().isEmpty())
                .findFirst()
                .orElseGet(() -> UriHeaders.parse(entries.get(0).headers()));
        // RFC 3261 has it as a parameter of the URI, and RFC 5368 as a header. With no brackets it is Refer-To's own.
        Matcher parameter = METHOD.matcher(entries.get(0).withoutHeaders());
        String method = parameter.find()
                ? parameter.group(1)
                : content.headers()
                        .first("method")
                        .or(() -> referTo.get(0).parameter("method"))
                        .orElse("INVITE");
        return new Referral(method.toUpperCase(Locale.ROOT), targets, content);
    }

    /** The first of the targets. */
    public Identity target() {
        return targets.entries().get(0).uri();
    }

    /** RFC 2392 2. A list that has no Content-ID is taken if it is the only one. */
    private static BodyPart listAt(String cid, SipHeaders headers, Bodies bodies) {
        Set<String> wanted = Set.copyOf(List.of(bare(cid), bare(new String(UriHeaders.unescape(cid), UTF_8))));
        List<BodyPart> lists = bodies.all(ResourceList.TYPE);
        SipHeaders outer = bodies.parts().size() == 1 ? headers : SipHeaders.EMPTY;
        return lists.stream()
                .filter(list -> list.headers()
                        .first("Content-ID")
                        .or(() -> outer.first("Content-ID"))
                        .map(id -> wanted.contains(bare(id)))
                        .orElse(lists.size() == 1))
                .findFirst()
                .orElseThrow(
                        () -> new MalformedException("no resource list has the Content-ID of " + Printable.of(cid)));
    }

    /** TS 24.379 words it so that a client may put the whole URL into Content-ID. */
    private static String bare(String id) {
        return CID.matcher(id.replaceAll("[<>]", "").strip()).replaceFirst("");
    }
}
