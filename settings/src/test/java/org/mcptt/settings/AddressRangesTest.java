package org.mcptt.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressRangesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1                | 127.0.0.1        | true
            127.0.0.1                | 127.0.0.2        | false
            127.0.0.1                | ::ffff:127.0.0.1 | true
            192.0.2.7, 10.0.0.0/8    | 10.255.255.255   | true
            192.0.2.130/25           | 192.0.2.128      | true
            192.0.2.130/25           | 192.0.2.127      | false
            0.0.0.0/0                | 203.0.113.1      | true
            0.0.0.0/0                | ::1              | false
            [::1]                    | ::1              | true
            2001:db8::/32            | 2001:db8:1::1    | true
            2001:db8::/32            | 2001:db9::1      | false
            ''                       | 127.0.0.1        | false
            """)
    void anAddressIsInOrOut(String ranges, String address, boolean expected) throws UnknownHostException {
        assertThat(AddressRanges.read(ranges).test(InetAddress.getByName(address)))
                .isEqualTo(expected);
    }

    @Property(seed = "1")
    void aRangeEndsAtItsPrefix(
            @ForAll int address, @ForAll @IntRange(max = 32) int prefix, @ForAll @IntRange(max = 31) int bit)
            throws UnknownHostException {
        AddressRanges range = AddressRanges.read(ipv4(address).getHostAddress() + "/" + prefix);

        assertThat(range.test(ipv4(address ^ (Integer.MIN_VALUE >>> bit)))).isEqualTo(bit >= prefix);
    }

    private static InetAddress ipv4(int bits) throws UnknownHostException {
        return InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(bits).array());
    }
}
