package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.Parameter;

class ChatCallTest {
    private final Network network = new Network();
    private final Radio alice = network.radio("alice").ready();
    private final Radio bob = network.radio("bob").ready();
    private final Radio carol = network.radio("carol").ready();
    private final GroupBuilder document = network.group("yard", GroupType.CHAT, alice, bob, carol);
    private final Identity yard = document.provision();

    @Test
    void membersJoinByThemselvesAndNobodyIsInvited() {
        bob.affiliate(yard);

        Dialog first = alice.chat(yard);
        carol.affiliate(yard);
        Dialog second = bob.chat(yard);

        assertThat(List.of(first.outcome(), second.outcome())).containsOnly("200");
        assertThat(second.session()).isEqualTo(first.session());
        assertThat(network.invitations).isEmpty();
        assertThat(network.media.only().members).containsExactly("alice INITIATING", "bob JOINING");
    }

    @Test
    void theFirstMemberMayWaitAloneAndInSilence() {
        Dialog call = alice.chat(yard);
        network.media.only().listener.inactive();
        network.advance(86_400);
        assertThat(call.released).isFalse();

        call.hangUp();

        assertThat(network.endReason()).isEqualTo("participants-left");
        assertThat(alice.groups()).contains(List.of(yard));
    }

    @Test
    void theCallEndsWhenOneIsLeft() {
        List<Dialog> legs =
                Stream.of(alice, bob, carol).map(radio -> radio.chat(yard)).toList();
        legs.get(0).hangUp();
        assertThat(legs.get(2).released).isFalse();

        legs.get(1).hangUp();

        assertThat(legs.get(2).released).isTrue();
        assertThat(network.endReason()).isEqualTo("participants-left");
    }

    @Test
    void aRefusedMemberIsNotAffiliated() {
        document.provision(group -> {
            group.mayNotJoin.add(carol);
            group.maxParticipants = OptionalInt.of(1);
        });
        alice.chat(yard);

        assertThat(carol.chat(yard).outcome()).isEqualTo("403/106");
        assertThat(bob.chat(yard).outcome()).isEqualTo("486/122");
        assertThat(alice.call(alice.about(yard).with(Parameter.CLIENT_ID, bob.client))
                        .outcome())
                .isEqualTo("403/120");
        assertThat(network.controlling.affiliations(yard)).isEqualTo(Map.of(alice.user, Set.of(alice.client)));
    }
}
