package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Partner;
import org.mcptt.domain.session.Homes;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.settings.SettingsSources;
import org.mcptt.settings.StartException;

class RolesTest {
    private static final Identity GROUP = Identity.of("sip:fire@x");

    private final Directory directory = new Directory();

    private Roles roles(String assignments) {
        return new Roles(SettingsSources.load(List.of(assignments.split(" ")), Map.of(), null), directory);
    }

    private void ownedBy(String server) {
        directory.put(new Group(
                GROUP,
                "",
                GroupType.CHAT,
                Set.of(),
                Map.of(),
                false,
                false,
                CallPolicy.DEFAULT,
                Optional.of(new Partner(server, Optional.empty()))));
    }

    @ParameterizedTest
    @CsvSource({
        "role=participating, role=participating needs peer.controlling",
        "role=controlling peer.controlling=sip:127.0.0.2, role=controlling needs peer.participating",
        "role=participating peer.controlling=sip:127.0.0.1, peer.controlling is this server's own address"
    })
    void aRoleWithNobodyToWorkWithDoesNotStart(String assignments, String message) {
        assertThatThrownBy(() -> roles(assignments))
                .isInstanceOf(StartException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void aGroupThatNamesItsServerStandsInForThePeer() {
        ownedBy("sip:127.0.0.2:5062");

        assertThat(roles("role=participating").peers().addresses())
                .containsExactly(new InetSocketAddress("127.0.0.2", 5062));
    }

    @Test
    void aServerThatFindsItselfNamedOwnsTheGroup() {
        ownedBy("sip:127.0.0.1;transport=tcp");
        List<Affiliation> stored = List.of(new Affiliation(GROUP, Identity.of("sip:alice@x"), new ClientId("urn:a")));

        assertThat(roles("sip.port=5060").owned(stored)).isEqualTo(stored);
        assertThat(roles("sip.port=5062").owned(stored)).isEmpty();
    }

    @Test
    void itsOwnIpv6AddressIsKnownInAnySpelling() {
        ownedBy("sip:[0:0:0:0:0:0:0:1]");
        Homes homes = roles("sip.host=::1").peers().homes();
        ServiceIdentities own = homes.identities();

        assertThat(homes.owns(GROUP)).isTrue();
        assertThat(own.names(own.controlling(), Identity.of("sip:controlling@[0::1]")))
                .isTrue();
        assertThat(own.names(own.controlling(), Identity.of("sip:controlling@[::2]")))
                .isFalse();
    }

    @Test
    void aServerFindsItselfByItsTlsPortToo() {
        String tls =
                "sip.host=127.0.0.1 sip.tls.port=5061 sip.tls.certificate=c.pem sip.tls.key=k.pem sip.tls.ca=ca.pem";
        ownedBy("sips:127.0.0.1");

        assertThat(roles(tls).peers().homes().owns(GROUP)).isTrue();
        assertThatThrownBy(() -> roles(tls + " role=participating peer.controlling=sips:127.0.0.1"))
                .hasMessageContaining("own address");
    }

    @Test
    void aRunningServerTakesNewEntriesOfAKnownPartnerButNoMoveAndNoNewPartner() {
        Directory known = new Directory();
        known.put(homed("theirs", "sip:127.0.0.2"));
        known.put(homed("ours", null));
        known.put(homed("named-as-ours", null));
        Roles roles = new Roles(SettingsSources.load(List.of(), Map.of(), null), known);

        assertThat(roles.moved(new DirectoryChange(
                        List.of(),
                        List.of(
                                homed("theirs", null),
                                homed("ours", "sip:127.0.0.2"),
                                homed("named-as-ours", "sip:127.0.0.1:5060"),
                                homed("new-here", null),
                                homed("new-there", "sip:127.0.0.2"),
                                homed("elsewhere", "sip:127.0.0.3")),
                        List.of(),
                        Set.of())))
                .extracting(Identity::user)
                .containsExactlyInAnyOrder("theirs", "ours", "elsewhere");
    }

    private static Group homed(String name, String server) {
        return new Group(
                Identity.of("sip:" + name + "@x"),
                "",
                GroupType.CHAT,
                Set.of(),
                Map.of(),
                false,
                false,
                CallPolicy.DEFAULT,
                Optional.ofNullable(server).map(uri -> new Partner(uri, Optional.empty())));
    }
}
