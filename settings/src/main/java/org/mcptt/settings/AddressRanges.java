package org.mcptt.settings;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** IPv4 and IPv6 addresses and CIDR ranges. Names are not taken, as trust must not rest on DNS. */
public final class AddressRanges implements Predicate<InetAddress> {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern RANGE = Pattern.compile("(?:(?<v4>" + OCTET + "(?:\\." + OCTET + "){3})"
            + "|\\[?(?<v6>[0-9a-fA-F]*:[0-9a-fA-F:.]+)]?)(?:/(?<prefix>\\d{1,3}))?");

    private record Range(int bytes, int hostBits, BigInteger network) {
        boolean contains(byte[] address) {
            return address.length == bytes
                    && new BigInteger(1, address).shiftRight(hostBits).equals(network);
        }
    }

    private final List<Range> ranges;

    private AddressRanges(List<Range> ranges) {
        this.ranges = ranges;
    }

    static AddressRanges read(String text) {
        return new AddressRanges(
                Values.list(text).stream().map(AddressRanges::range).toList());
    }

    private static Range range(String text) {
        Matcher parts = RANGE.matcher(text);
        if (!parts.matches()) {
            throw expected();
        }
        byte[] address;
        try {
            // In brackets, what is not an IPv6 address fails at once and is never looked up.
            address = InetAddress.getByName(
                            parts.group("v4") != null ? parts.group("v4") : "[" + parts.group("v6") + "]")
                    .getAddress();
        } catch (UnknownHostException e) {
            throw expected();
        }
        int bits = address.length * Byte.SIZE;
        int prefix = parts.group("prefix") == null ? bits : Integer.parseInt(parts.group("prefix"));
        if (prefix > bits) {
            throw expected();
        }
        return new Range(address.length, bits - prefix, new BigInteger(1, address).shiftRight(bits - prefix));
    }

    private static IllegalArgumentException expected() {
        return new IllegalArgumentException("expected IP addresses or CIDR ranges, such as 192.0.2.7, 10.0.0.0/8");
    }

    @Override
    public boolean test(InetAddress address) {
        byte[] bytes = address.getAddress();
        return ranges.stream().anyMatch(range -> range.contains(bytes));
    }
}
