package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.protocol.Identity;

/** What a change of the directory does to affiliations, calls and aliases. */
class EditingTest {
    private final Crew crew = new Crew(GroupType.PREARRANGED);
    private final Network network = crew.network;

    private void members(Radio... radios) {
        network.group("fire", GroupType.PREARRANGED, radios)
                .provision(rules -> rules.allow = EnumSet.allOf(GroupPermission.class));
        changed();
    }

    private void changed() {
        network.controlling.groups().documentChanged(crew.group);
    }

    private List<Identity> stored() {
        return network.stores.affiliations.load().stream()
                .map(Affiliation::user)
                .toList();
    }

    @Test
    void aRemovedMemberIsReleasedAndDeaffiliated() {
        Dialog call = crew.alice.call(crew.group);
        crew.bob.invited().answer();
        crew.carol.invited().answer();

        members(crew.alice, crew.bob);

        assertThat(List.of(call, crew.bob.invited(), crew.carol.invited()))
                .extracting(dialog -> dialog.over)
                .containsExactly(false, false, true);
        assertThat(crew.carol.groups()).contains(List.of());
        assertThat(stored()).containsExactlyInAnyOrder(crew.alice.user, crew.bob.user);
    }

    @Test
    void aRemovedMemberStaysOutThoughTheStoreFails() {
        network.stores.failing = true;
        members(crew.alice, crew.bob);
        network.stores.failing = false;
        assertThat(network.controlling.affiliations(crew.group)).doesNotContainKey(crew.carol.user);

        network.restart(Duration.ZERO);

        assertThat(stored()).containsExactlyInAnyOrder(crew.alice.user, crew.bob.user);
    }

    @Test
    void anAffiliationOnItsWayToTheStoreDoesNotOutlastTheMembership() {
        network.stores.stall();
        crew.dave.affiliate(crew.group);

        members(crew.alice, crew.bob, crew.carol);
        network.stores.resume();

        assertThat(network.controlling.affiliations(crew.group)).doesNotContainKey(crew.dave.user);
        assertThat(crew.dave.groups()).contains(List.of());
        assertThat(stored()).doesNotContain(crew.dave.user);
    }

    @Test
    void aNewMemberWhoAffiliatesIsInvitedToTheRunningCall() {
        Radio erin = network.radio("erin");
        crew.callOfTwo();

        members(crew.alice, crew.bob, erin);
        erin.ready(crew.group);

        assertThat(erin.invitations()).hasSize(1);
    }

    @Test
    void disablingAGroupEndsAnOrdinaryCall() {
        crew.callOfTwo();

        crew.document.provision(rules -> rules.disabled = true);
        changed();

        assertThat(network.endReason()).isEqualTo("group-changed");
    }

    @Test
    void aDisabledGroupsEmergencyCallEndsWhenAMemberCancelsTheEmergency() {
        Dialog call = crew.call(crew.alice, "emergency 15");
        crew.bob.invited().answer();
        crew.carol.invited().answer();
        crew.document.provision(rules -> rules.disabled = true);
        changed();
        assertThat(call.over).isFalse();

        crew.ask(call, "-emergency 0");

        assertThat(crew.state()).isEqualTo("normal");
        assertThat(network.stores.lastRecord().endReason()).isEqualTo("group-changed");
    }

    @Test
    void theAlertAndTheEmergencyOfARemovedMemberStay() {
        crew.call(crew.alice, "emergency alert 15");
        crew.bob.invited().answer();
        crew.carol.invited().answer();

        members(crew.bob, crew.carol);

        assertThat(crew.state()).isEqualTo("emergency alice");
        assertThat(crew.alerts()).containsExactly("alice");
        assertThat(crew.bob.invited().over).isFalse();
    }

    @Test
    void anAliasLosesItsLatestHoldersWhenItHasLessRoom() {
        Identity medic = Network.id("medic");
        Set<Identity> users = Set.of(crew.alice.user, crew.bob.user);
        network.directory.put(new FunctionalAlias(medic, "", users, 2, false, Set.of(), Set.of()));
        network.stores.activations.put(
                medic,
                Stream.of(crew.alice, crew.bob)
                        .map(radio -> new AliasStore.Activation(medic, radio.user, radio.client))
                        .toList());
        network.restart(Duration.ZERO);

        network.directory.put(new FunctionalAlias(medic, "", users, 1, false, Set.of(), Set.of()));
        network.controlling.aliases().definitionChanged(medic, true);

        assertThat(network.controlling.holders(medic)).containsExactly(crew.alice.user);
        assertThat(network.stores.aliases.load())
                .extracting(AliasStore.Activation::user)
                .containsExactly(crew.alice.user);
    }

    @Test
    void eachDecisionOfACallNamesItsCallUserAndGroup() throws Exception {
        List<Event> events = new ArrayList<>();
        try (AutoCloseable listening = Event.listen(events::add)) {
            crew.callOfTwo().get(0).hangUp();
        }

        assertThat(events)
                .extracting(event -> event.kind()
                        + (event.user() == null ? "" : " " + event.user().user()))
                .containsExactly(
                        "call-started alice",
                        "call-joined bob",
                        "call-joined alice",
                        "invitation-failed carol",
                        "call-left alice",
                        "call-left bob",
                        "call-ended");
        assertThat(events)
                .extracting(Event::call)
                .containsOnly(network.stores.lastRecord().id());
        assertThat(events).extracting(Event::group).containsOnly(crew.group);
        assertThat(events.get(3).details()).containsEntry("status", "486");
    }

    @Test
    void theSetUpTimeRunsFromTheInvitationToTheAnswer() {
        crew.alice.call(crew.group);
        network.advance(2);
        crew.bob.invited().answer();

        assertThat(network.metrics.get("mcptt.call.setup").timer().totalTime(TimeUnit.SECONDS))
                .isEqualTo(2);
    }
}
