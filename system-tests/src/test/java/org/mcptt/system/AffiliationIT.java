package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.DAVE;
import static org.mcptt.system.Names.DISPATCHER;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.IMPLICIT;
import static org.mcptt.system.Names.LIMITED;
import static org.mcptt.system.Names.PAIR;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.UNKNOWN;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.Requests;
import org.mcptt.lab.radio.Subscription;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.command.AffiliationCommand;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.sip.SipMessage;

/** Affiliation at the participating function (TS 24.379 9.2.2.2). */
class AffiliationIT extends SystemTest {
    @Test
    void eachPublishReplacesTheWholeSet() {
        Radio alice = ready(ALICE, FIRE, STATION);

        alice.affiliate(STATION, PAIR);

        assertResponse(dial(alice, FIRE).response(), 403, 120);
    }

    @Test
    void theNotifyThatAPublishCausesRepeatsItsId() {
        Radio alice = ready(ALICE);
        Subscription status = alice.affiliationStatus();
        Request publish = alice.requests().affiliation(List.of(FIRE));
        String id = Presence.in(publish.bodies()).orElseThrow().publicationId();

        SipMessage response = alice.send(publish);

        assertThat(response.headers().expires()).hasValue(4_294_967_295L);
        assertThat(status.response().headers().expires()).hasValue(4_294_967_295L);
        Presence notified = status.awaitPresence("p-id " + id, presence -> id.equals(presence.publicationId()));
        assertThat(notified.entity()).isEqualTo(ALICE);
    }

    @Test
    void groupsThatAreUnknownOrNotTheUsersAreLeftOut() {
        Radio dave = ready(DAVE);
        Subscription status = dave.affiliationStatus();

        assertResponse(dave.send(dave.requests().affiliation(List.of(UNKNOWN, STATION, FIRE))), 200);

        status.awaitAffiliations(dave.clientId(), Set.of(FIRE));
    }

    @Test
    void aPublishThatWouldExpireIsTooBrief() {
        Radio alice = ready(ALICE);
        Request publish = alice.requests().affiliation(List.of(FIRE));

        for (SipMessage response : List.of(
                alice.send(publish.with("Expires", "3600")),
                alice.send(alice.requests().affiliation(List.of(FIRE)).without("Expires")))) {
            assertResponse(response, 423);
            assertThat(Messages.header(response, "Min-Expires")).isEqualTo("4294967295");
        }
    }

    @Test
    void deaffiliatingOneClientLeavesTheUsersOthers() {
        Radio handheld = ready(RadioOptions.of(ALICE).named("handheld"), FIRE);
        Radio vehicle = ready(RadioOptions.of(ALICE).named("vehicle"), FIRE);

        handheld.affiliate();

        assertResponse(dial(handheld, FIRE).response(), 403, 120);
        List<Call> legs = groupCall(FIRE, ready(BOB, FIRE), vehicle);
        assertHeard(legs.get(0), legs.get(1));
        assertThat(handheld.invitations()).isEmpty();
    }

    @Test
    void aFetchGetsOneNotify() {
        Radio alice = ready(ALICE, FIRE);

        Subscription fetch = alice.subscribe(
                        alice.requests().affiliationStatus(ALICE).with("Expires", "0"))
                .requireAccepted();

        fetch.awaitAffiliations(alice.clientId(), Set.of(FIRE));
        assertThat(fetch.notifications().all()).containsExactly(fetch.awaitTermination());
    }

    @Test
    void endingTheSubscriptionDoesNotDeaffiliate() {
        Radio bob = ready(BOB, FIRE);

        bob.affiliationStatus().end();

        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), bob);
        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void theProfilesImplicitAffiliationsFollowTheSettings() {
        Radio radio = ready(IMPLICIT);

        radio.affiliationStatus().awaitAffiliations(radio.clientId(), Set.of(FIRE));

        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), radio);
        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void joiningAChatGroupAffiliates() {
        Radio alice = ready(ALICE);
        Subscription status = alice.affiliationStatus();

        alice.join(STATION);

        status.awaitAffiliations(alice.clientId(), Set.of(STATION));
    }

    @Test
    void aDispatcherAffiliatesAnotherUser() {
        Radio bob = ready(BOB);
        Radio dispatcher = ready(DISPATCHER, FIRE);

        assertResponse(dispatcher.send(dispatcher.requests().affiliation(BOB, bob.clientId(), List.of(FIRE))), 200);

        bob.affiliationStatus().awaitAffiliations(bob.clientId(), Set.of(FIRE));
        List<Call> legs = groupCall(FIRE, dispatcher, bob);
        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void aDispatcherAsksAnotherUserToAffiliate() {
        Radio bob = ready(BOB);
        Radio dispatcher = ready(DISPATCHER);
        AffiliationCommand command = new AffiliationCommand(List.of(FIRE), List.of(STATION));

        assertResponse(dispatcher.send(dispatcher.requests().affiliationCommand(BOB, command)), 200);

        assertThat(AffiliationCommand.in(bob.messages().await("the command").bodies()))
                .contains(command);
        assertResponse(dial(bob, FIRE).response(), 403, 120);
    }

    @Test
    void anOrdinaryUserMayNotChangeOrWatchAnothersAffiliations() {
        Radio bob = ready(BOB);
        Radio alice = ready(ALICE);
        Requests requests = alice.requests();

        assertResponse(alice.send(requests.affiliation(BOB, bob.clientId(), List.of(FIRE))), 403);
        assertResponse(
                alice.send(requests.affiliationCommand(BOB, new AffiliationCommand(List.of(FIRE), List.of()))), 403);
        assertResponse(alice.subscribe(requests.affiliationStatus(BOB)).response(), 403);
        assertThat(bob.messages().all()).isEmpty();
    }

    @Test
    void groupsBeyondTheUsersLimitAreCut() {
        Radio radio = ready(LIMITED, FIRE, STATION);
        Request publish = radio.requests().affiliation(List.of(FIRE, STATION, PAIR));
        String id = Presence.in(publish.bodies()).orElseThrow().publicationId();

        assertResponse(radio.send(publish), 200);

        Presence status = radio.affiliationStatus().awaitPresence("p-id " + id, p -> id.equals(p.publicationId()));
        assertThat(status.tuples()).flatMap(Presence.Tuple::affiliations).hasSize(2);
    }
}
