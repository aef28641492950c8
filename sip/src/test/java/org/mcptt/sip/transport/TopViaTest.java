package org.mcptt.sip.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Source;

class TopViaTest {
    private static final Source SOURCE =
            new Source(new InetSocketAddress(InetAddress.getLoopbackAddress(), 7000), "udp", 5060, true);

    @ParameterizedTest
    @CsvSource({
        "SIP/2.0/UDP 127.0.0.1:5070;branch=b,          SIP/2.0/UDP 127.0.0.1:5070;branch=b",
        "sip / 2.0 / tcp  scscf;branch=b,              SIP/2.0/UDP scscf;branch=b;received=127.0.0.1",
        "SIP/2.0/UDP [::1];rport;rportal=1,            SIP/2.0/UDP [::1];rportal=1;received=127.0.0.1;rport=7000",
        "SIP/2.0/UDP 127.0.0.1;maddr=a;received=b;x=y, SIP/2.0/UDP 127.0.0.1;x=y"
    })
    void isStampedWithWhereItReallyCameFrom(String via, String stamped) {
        assertThat(TopVia.in(SipHeaders.of("v", via)).map(top -> top.stamped(SOURCE)))
                .contains(stamped);
    }

    @Property(seed = "3")
    void anyTextGivesAUsablePortOrNothing(@ForAll @IntRange(max = 99_999) int port, @ForAll String rest) {
        assertThat(TopVia.in(SipHeaders.of("Via", "SIP/2.0/UDP host:" + port + rest)).stream())
                .allMatch(via -> via.port() >= 1 && via.port() <= 65_535);
    }
}
