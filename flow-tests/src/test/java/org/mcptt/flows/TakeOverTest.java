package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.controlling.groupcall.PriorityCall;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.protocol.Refusal;

/** What a group and its calls do when a node of a cluster fails or drains. */
@ParameterizedClass
@EnumSource(GroupType.class)
class TakeOverTest {
    @Parameter
    GroupType type;

    private Crew crew;
    private Network network;
    private Optional<PriorityCall> published = Optional.empty();

    @BeforeEach
    void allButDaveAreAffiliated() {
        crew = new Crew(type);
        network = crew.network;
        listen();
    }

    private void listen() {
        network.controlling.running().onPriorityCall((group, call) -> published = call);
    }

    private Dialog emergencyOfThree() {
        Dialog call = crew.call(crew.alice, "emergency alert 15");
        crew.bob.invited().answer();
        crew.carol.invited().answer();
        return call;
    }

    /** Another node has the stored state, and what the first has published. */
    private void takeOver() {
        network.invitations.clear();
        network.restart(Duration.ofSeconds(5));
        listen();
        network.controlling.groups().resume(crew.group, published);
    }

    private boolean giveUp() {
        return network.controlling
                .groups()
                .giveUp(crew.group)
                .toCompletableFuture()
                .join();
    }

    @Test
    void aCallIsPublishedOnlyWhileItHasPriority() {
        List<Dialog> legs = crew.callOfTwo();
        assertThat(published).isEmpty();

        crew.ask(legs.get(1), "emergency 15");
        assertThat(published.map(call -> call.declarer().user())).contains(crew.bob.user);

        network.controlling.cancelEmergency(crew.group, "admin");
        assertThat(published).isEmpty();
    }

    @Test
    void theNextOwnerInvitesEveryAffiliatedClientInTheDeclarersName() {
        emergencyOfThree();

        takeOver();

        for (Radio radio : List.of(crew.alice, crew.bob, crew.carol)) {
            assertThat(Signals.of(radio.invited().invitation)).isEqualTo("emergency alert by:alice 15");
            assertThat(radio.invited().invitation.from()).isEqualTo(crew.alice.publicIdentity);
        }
        assertThat(crew.dave.invitations()).isEmpty();
        assertThat(network.media.only().inEmergency).containsExactly(crew.alice.user);
        assertThat(network.stores.trail()).as("nothing is declared anew").hasSize(2);
    }

    @Test
    void aResumedCallOutlastsThoseWhoDoNotAnswerEvenItsDeclarer() {
        emergencyOfThree();
        takeOver();

        crew.alice.invited().decline(Refusal.of(480));
        crew.bob.invited().answer();
        crew.carol.invited().answer();

        assertThat(network.media.only().members).containsExactly("bob INVITED", "carol INVITED");
        assertThat(published).isPresent();
    }

    @Test
    void aCallIsResumedThoughItsDeclarerIsNoLongerAMember() {
        emergencyOfThree();
        network.group("fire", type, crew.bob, crew.carol).provision();
        network.controlling.groups().documentChanged(crew.group);

        takeOver();

        assertThat(Stream.of(crew.alice, crew.bob, crew.carol)
                        .map(radio -> radio.invitations().size()))
                .containsExactly(0, 1, 1);
    }

    @Test
    void aResumedCallThatNobodyAnswersEndsAndLeavesTheEmergency() {
        emergencyOfThree();
        takeOver();

        network.invitations.forEach(invited -> invited.decline(Refusal.of(480)));

        assertThat(network.media.open).isEmpty();
        assertThat(published).isEmpty();
        assertThat(crew.state()).isEqualTo("emergency alice");
    }

    @Test
    void aCallIsNotResumedAfterItsEmergencyHasEnded() {
        emergencyOfThree();
        Optional<PriorityCall> stale = published;
        network.controlling.cancelEmergency(crew.group, "admin");
        published = stale;

        takeOver();

        assertThat(network.invitations).isEmpty();
        assertThat(published).isEmpty();
    }

    @Test
    void membersWhoseNodeIsLostAreInvitedBackIntoAnEmergencyCall() {
        Dialog call = emergencyOfThree();
        List<Dialog> lost = List.of(call, crew.bob.invited(), crew.carol.invited());

        network.participating.releaseAll();

        assertThat(lost).allMatch(leg -> leg.released);
        Stream.of(crew.alice, crew.bob, crew.carol)
                .forEach(radio -> radio.invited().answer());
        assertThat(network.media.only().members).containsExactly("alice INVITED", "bob INVITED", "carol INVITED");
    }

    @Test
    void butNotIntoAnOrdinaryOne() {
        crew.callOfTwo();
        int invitations = network.invitations.size();

        network.participating.releaseAll();

        assertThat(network.invitations).hasSize(invitations);
        assertThat(network.media.open).isEmpty();
    }

    @Test
    void aServerThatStopsLeavesItsPriorityCallsPublished() {
        Dialog call = emergencyOfThree();

        network.controlling.running().endAll();

        assertThat(call.released).isTrue();
        assertThat(published).isPresent();
    }

    @Test
    void andPublishesOneThatStartsInItsLastMoment() {
        network.controlling.running().endAll();

        crew.call(crew.alice, "emergency 15");

        assertThat(published).isPresent();
    }

    @Test
    void aResumedCallEndsThoughAnInviteeHasMadeWayForAUserInEmergency() {
        emergencyOfThree();
        crew.document.provision(rules -> {
            rules.allow = EnumSet.allOf(GroupPermission.class);
            rules.maxParticipants = OptionalInt.of(3);
        });
        takeOver();
        crew.alice.invited().answer();
        crew.bob.invited().answer();

        Dialog joined = crew.call(crew.dave, "emergency 15");
        assertThat(crew.carol.invited().released).isTrue();
        Stream.of(joined, crew.alice.invited(), crew.bob.invited()).forEach(Dialog::hangUp);

        assertThat(network.media.open).isEmpty();
    }

    @Test
    void aGroupIsGivenUpOnlyWhenTheStoreHasAllOfIt() {
        List<Dialog> legs = crew.callOfTwo();
        assertThat(giveUp()).as("with a call").isFalse();
        legs.forEach(Dialog::hangUp);

        network.stores.stall();
        crew.dave.affiliate(crew.group);
        assertThat(giveUp()).as("with a write under way").isFalse();
        network.stores.resume();

        crew.message(crew.alice, "alert");
        assertThat(giveUp()).as("with an alert").isFalse();
        network.controlling.cancelAlert(crew.group, crew.alice.user, "admin");
        assertThat(giveUp()).as("with clients to tell").isFalse();
        Stream.of(crew.alice, crew.bob, crew.carol, crew.dave).forEach(crew::hears);

        assertThat(giveUp()).isTrue();
        assertThat(network.controlling.affiliations(crew.group)).isEmpty();
    }

    @Test
    void aDrainingOwnerStartsOnlyPriorityCallsAndLetsMembersJoinThem() {
        network.controlling.running().drain();

        assertThat(crew.call(crew.alice, "").outcome()).isEqualTo("503");
        Dialog call = crew.call(crew.alice, "peril 8");
        crew.bob.invited().answer();
        crew.carol.invited().decline(Refusal.of(486));

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(crew.call(crew.carol, "").outcome()).startsWith("200");
    }
}
