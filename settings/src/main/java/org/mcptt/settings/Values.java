package org.mcptt.settings;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.Identity;

/** Readers for the kinds of value. Each throws {@link IllegalArgumentException} with what it expected. */
final class Values {
    private static final int MAX_PORT = 65_535;
    private static final Pattern DURATION = Pattern.compile("(?i)(\\d{1,9}) ?(ms|s|m|h|d)");
    private static final Pattern PORTS = Pattern.compile("(\\d{1,5}) ?- ?(\\d{1,5})");
    private static final Pattern NAME = Pattern.compile("(?i)[a-z0-9_][a-z0-9_.-]{0,199}");
    private static final Pattern IPV6 = Pattern.compile("(?i)\\[?([0-9a-f]*:[0-9a-f:.]+)]?");
    private static final Pattern DOTTED_QUAD = Pattern.compile("\\d+(\\.\\d+){3}");
    private static final Pattern URL = Pattern.compile("(?i)[a-z][a-z0-9+.-]*://.*");
    private static final Pattern R_VALUE = Pattern.compile("[\\w!%*+`'~-]{1,32}\\.[\\w!%*+`'~-]{1,32}");
    private static final int MAX_SIP_URI = 512;
    private static final int MAX_CORES = 16;

    private Values() {}

    static <T> Function<String, Optional<T>> optional(Function<String, T> reader) {
        return text -> text.isEmpty() ? Optional.empty() : Optional.of(reader.apply(text));
    }

    static List<String> list(String text) {
        return Arrays.stream(text.split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    static Function<String, String> matching(String regex, String expected) {
        Pattern pattern = Pattern.compile(regex);
        return text -> {
            require(pattern.matcher(text).matches(), expected);
            return text;
        };
    }

    static Function<String, String> oneOf(String... words) {
        return text -> {
            String word = text.toLowerCase(Locale.ROOT);
            require(List.of(words).contains(word), "one of " + String.join(", ", words));
            return word;
        };
    }

    static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new IllegalArgumentException("expected true or false");
        };
    }

    static Function<String, Integer> number(int least, int most) {
        return text -> {
            long number = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
            require(number >= least && number <= most, "a whole number from " + least + " to " + most);
            return (int) number;
        };
    }

    static int port(String text) {
        return number(1, MAX_PORT).apply(text);
    }

    static PortRange ports(String text) {
        String expected = "a range such as 20000-29999, up to " + MAX_PORT + ", with an even port and the next one";
        Matcher ends = PORTS.matcher(text);
        require(ends.matches(), expected);
        PortRange range = new PortRange(Integer.parseInt(ends.group(1)), Integer.parseInt(ends.group(2)));
        int firstEven = range.first() + range.first() % 2;
        require(range.first() >= 1 && range.last() <= MAX_PORT && firstEven < range.last(), expected);
        return range;
    }

    static Function<String, Duration> duration(String least, String most) {
        return text -> {
            Duration duration = duration(text);
            require(
                    duration.compareTo(duration(least)) >= 0 && duration.compareTo(duration(most)) <= 0,
                    "a duration from " + least + " to " + most);
            return duration;
        };
    }

    static Function<String, Duration> seconds(String least, String most) {
        return duration(least, most).andThen(duration -> {
            require(duration.toMillisPart() == 0, "a whole number of seconds");
            return duration;
        });
    }

    private static Duration duration(String text) {
        Matcher parts = DURATION.matcher(text.equals("0") ? "0s" : text);
        require(parts.matches(), "a whole number and a unit, such as 500ms, 30s, 5m, 2h or 90d");
        long amount = Long.parseLong(parts.group(1));
        return switch (parts.group(2).toLowerCase(Locale.ROOT)) {
            case "ms" -> Duration.ofMillis(amount);
            case "s" -> Duration.ofSeconds(amount);
            case "m" -> Duration.ofMinutes(amount);
            case "h" -> Duration.ofHours(amount);
            default -> Duration.ofDays(amount);
        };
    }

    static Path path(String text) {
        require(!text.isEmpty(), "a path");
        try {
            // No shell has seen a value that comes from a file, or that follows "KEY=".
            return text.startsWith("~/") ? Path.of(System.getProperty("user.home"), text.substring(2)) : Path.of(text);
        } catch (InvalidPathException e) {
            throw new IllegalArgumentException("expected a path that this system and its locale can name", e);
        }
    }

    static List<Path> paths(String text) {
        return list(text).stream().map(Values::path).toList();
    }

    static String domain(String text) {
        require(NAME.matcher(text).matches(), "a domain name, such as mcptt.example.org");
        return text.toLowerCase(Locale.ROOT);
    }

    /** A host name or an IP address; an IPv6 address comes back without brackets. */
    static String host(String text) {
        Matcher ipv6 = IPV6.matcher(text);
        if (ipv6.matches() || DOTTED_QUAD.matcher(text).matches()) {
            try {
                AddressRanges.read(text);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("expected a host name or an IP address, with no port", e);
            }
            return ipv6.matches() ? ipv6.group(1) : text;
        }
        require(NAME.matcher(text).matches() && !text.matches("[\\d.]+"), "a host name or an IP address, with no port");
        return text;
    }

    /** A host that goes into Via, Contact or SDP, where a wildcard would lead peers nowhere. */
    static String advertisedHost(String text) {
        String host = host(text);
        require(!host.matches("[0:.]+"), "one address of this machine, as peers are told to send to it");
        return host;
    }

    /** Where peers reach this machine through a NAT. */
    static String publicHost(String text) {
        String host = host(text).toLowerCase(Locale.ROOT);
        require(!host.matches("[0:.]+"), "a host that peers can send to");
        return host;
    }

    /** The same for SDP and ICE, where few peers would look a name up. */
    static String publicAddress(String text) {
        require(IPV6.matcher(text).matches() || DOTTED_QUAD.matcher(text).matches(), "an IP address");
        return publicHost(text);
    }

    static Identity identity(String text) {
        return Identity.tryParse(text)
                .filter(identity -> !identity.host().isEmpty())
                .orElseThrow(() -> new IllegalArgumentException("expected a SIP URI, such as sip:name@example.org"));
    }

    /** A next hop, with the parameters that {@link Identity} would drop. */
    static String sipUri(String text) {
        String bare = text.startsWith("<") && text.endsWith(">") ? text.substring(1, text.length() - 1) : text;
        String expected = "a SIP URI, such as sip:192.0.2.7:5060;transport=tcp";
        require(bare.length() <= MAX_SIP_URI && bare.matches("(?i)sips?:[!-;=@-~]+"), expected);
        Identity hop = Identity.tryParse(bare).orElseThrow(() -> new IllegalArgumentException("expected " + expected));
        Matcher port = Pattern.compile(":(\\d+)$").matcher(hop.toString().replaceFirst("sips?:", ""));
        if (port.find()) {
            int number = Integer.parseInt(port.group(1));
            require(number >= 1 && number <= MAX_PORT, "a port from 1 to " + MAX_PORT);
        }
        require(!bare.matches("(?i).*;transport=(?!(udp|tcp|tls)(;|$)).*"), "transport=udp, tcp or tls");
        require(!bare.matches("(?i)sips:.*;transport=udp.*"), "no transport=udp in a sips: URI");
        return bare;
    }

    /** Next hops, joined by commas alone. */
    static String sipUris(String text) {
        List<String> hops = list(text).stream().map(Values::sipUri).distinct().toList();
        require(!hops.isEmpty() && hops.size() <= MAX_CORES, "1 to " + MAX_CORES + " SIP URIs, with commas between");
        return String.join(",", hops);
    }

    static String fileOrUrl(String text) {
        if (!URL.matcher(text).matches()) {
            return path(text).toString();
        }
        String expected = "a file, or an http or https URL";
        try {
            URI url = new URI(text);
            boolean web = url.getScheme().matches("(?i)https?") && url.getRawAuthority() != null;
            require(web || url.getScheme().equalsIgnoreCase("file"), expected);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("expected " + expected, e);
        }
        return text;
    }

    /** An r-value of RFC 4412 3.1, in which case does not count. */
    static String resourcePriority(String text) {
        require(R_VALUE.matcher(text).matches(), "a namespace, a dot and a priority, such as mcpttp.15");
        return text.toLowerCase(Locale.ROOT);
    }

    static List<String> codecs(String text) {
        List<String> names = list(text);
        require(
                !names.isEmpty()
                        && names.stream().allMatch(name -> name.matches("[\\w.+-]{1,32}(/\\d{1,9}(/\\d{1,2})?)?")),
                "RTP encoding names, such as AMR-WB, PCMA, opus/48000/2");
        return names;
    }

    static void require(boolean condition, String expected) {
        if (!condition) {
            throw new IllegalArgumentException("expected " + expected);
        }
    }
}
