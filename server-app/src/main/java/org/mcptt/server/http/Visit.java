package org.mcptt.server.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a request comes from, and its cookies.
 *
 * @param headers gives the lines of a header
 * @param peer the IP address at the other end of the connection
 * @param proxies those whose X-Forwarded-For is believed
 */
record Visit(Function<String, List<String>> headers, String peer, Predicate<InetAddress> proxies) {
    static final String SESSION = "session";

    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern IPV4 = Pattern.compile("(" + OCTET + "(?:\\." + OCTET + "){3})(?::\\d{1,5})?");
    private static final Pattern IPV6 =
            Pattern.compile("\\[?([\\p{XDigit}]{0,4}:[\\p{XDigit}:.]{1,44})(?:%[\\w.-]{1,32})?(?:](?::\\d{1,5})?)?");
    private static final Pattern PORT = Pattern.compile(":(\\d{1,5})$");

    Optional<String> header(String name) {
        return headers.apply(name).stream().findFirst();
    }

    /** Going back from the peer, the first address that is not a proxy's. What stands before it may be made up. */
    InetAddress source() {
        InetAddress source = literal(peer).orElseThrow();
        List<String> hops = items("X-Forwarded-For", ",");
        for (int i = hops.size() - 1; i >= 0 && proxies.test(source); i--) {
            Optional<InetAddress> hop = literal(hops.get(i));
            if (hop.isEmpty()) {
                break;
            }
            source = hop.get();
        }
        return source;
    }

    /** Whether a browser says that a page of another origin has made the request. A script says neither. */
    boolean isCrossOrigin() {
        Optional<String> site = header("Sec-Fetch-Site");
        if (site.isPresent()) {
            return !site.get().equals("same-origin") && !site.get().equals("none");
        }
        // Browsers send that header only by HTTPS and on loopback.
        return header("Origin")
                .filter(origin -> !origin.equalsIgnoreCase(
                        (isSecure() ? "https://" : "http://") + host().replaceFirst(isSecure() ? ":443$" : ":80$", "")))
                .isPresent();
    }

    /** Anyone is believed, since all that they can do with it is to make their own cookies stricter. */
    boolean isSecure() {
        return items("X-Forwarded-Proto", ",").stream().limit(1).anyMatch("https"::equalsIgnoreCase)
                || items("Forwarded", "[,;]").stream().anyMatch(pair -> pair.matches("(?i)proto=\"?https\"?"))
                || header("Origin")
                        .filter(origin -> origin.startsWith("https://"))
                        .isPresent();
    }

    /** The value of one of this server's cookies; empty if there is none. */
    String cookie(String purpose) {
        String start = cookieName(purpose) + "=";
        return items("Cookie", ";").stream()
                .filter(pair -> pair.startsWith(start))
                .map(pair -> pair.substring(start.length()))
                .findFirst()
                .orElse("");
    }

    /** A value for Set-Cookie. With no lifetime, it removes the cookie. */
    String setCookie(String purpose, String value, Duration lifetime, String path, String sameSite) {
        return cookieName(purpose) + "=" + value + "; Path=" + path + "; Max-Age=" + lifetime.toSeconds()
                + "; HttpOnly; SameSite=" + sameSite + (isSecure() ? "; Secure" : "");
    }

    /** Browsers keep cookies by host and not by port, so the name has the port that the browser uses. */
    private String cookieName(String purpose) {
        Matcher port = PORT.matcher(host());
        return "mcptt-" + purpose + (port.find() ? "-" + port.group(1) : "");
    }

    private String host() {
        return items("X-Forwarded-Host", ",").stream()
                .findFirst()
                .or(() -> header("Host"))
                .orElse("");
    }

    private List<String> items(String header, String separator) {
        return headers.apply(header).stream()
                .flatMap(line -> Arrays.stream(line.split(separator)))
                .map(String::strip)
                .toList();
    }

    /** Never looks a name up: the JDK takes what is in brackets for an address or refuses it. */
    private static Optional<InetAddress> literal(String text) {
        Matcher v4 = IPV4.matcher(text);
        Matcher v6 = IPV6.matcher(text);
        try {
            if (v4.matches()) {
                return Optional.of(InetAddress.getByName(v4.group(1)));
            }
            return v6.matches() ? Optional.of(InetAddress.getByName("[" + v6.group(1) + "]")) : Optional.empty();
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }
}
