package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.testing.Schema;

class ConferenceEventsTest {
    private final Network network = new Network();
    private final Radio alice = network.radio("alice");
    private final Radio bob = network.radio("bob");
    private final Radio carol = network.radio("carol");
    private final GroupBuilder document = network.group("fire", GroupType.PREARRANGED, alice, bob, carol);
    private final Identity fire = document.provision(group -> group.allow = Set.of(GroupPermission.CONFERENCE_STATE));

    private Dialog call(boolean broadcast) {
        Stream.of(alice, bob, carol).forEach(radio -> radio.ready(fire));
        Dialog call = alice.call(alice.prearranged(fire).with(Parameter.BROADCAST_IND, broadcast));
        bob.invited().answer();
        return call;
    }

    private static String summary(Bodies bodies) {
        BodyPart part = bodies.find(ConferenceInfo.TYPE).orElseThrow();
        assertThat(Schema.CONFERENCE_INFO.violations(part.content())).isEmpty();
        ConferenceInfo state = ConferenceInfo.parse(part.content());
        return state.version() + " "
                + state.endpoints().stream()
                        .map(endpoint -> endpoint.user().user())
                        .toList();
    }

    @Test
    void eachJoinAndLeaveIsNotifiedUntilTheCallEnds() {
        Dialog call = call(false);
        Exchange subscription = alice.subscribe(call.session(), "conference");
        carol.invited().answer();
        bob.invited().hangUp();
        carol.invited().hangUp();

        assertThat(subscription.notifications)
                .extracting(ConferenceEventsTest::summary)
                .containsExactly("1 [bob, alice]", "2 [bob, alice, carol]", "3 [alice, carol]");
        assertThat(McpttInfo.in(subscription.lastNotification()))
                .contains(
                        McpttInfo.EMPTY.with(Parameter.REQUEST_URI, alice.user).with(Parameter.CALLING_GROUP_ID, fire));
        assertThat(subscription.ended).isTrue();
        assertThat(alice.subscribe(call.session(), "conference").outcome()).isEqualTo("404/137");
    }

    @Test
    void aLargeCallNotifiesAtABoundedRateAndEverybodyCatchesUp() {
        Radio[] crowd = IntStream.range(0, 120)
                .mapToObj(i -> network.radio("member" + i))
                .toArray(Radio[]::new);
        Identity yard = network.group("yard", GroupType.CHAT, crowd)
                .provision(group -> group.allow = Set.of(GroupPermission.CONFERENCE_STATE));
        List<Dialog> legs =
                Stream.of(crowd).map(radio -> radio.ready().chat(yard)).toList();
        List<Exchange> subscriptions = Stream.of(crowd)
                .limit(100)
                .map(radio -> radio.subscribe(legs.get(0).session(), "conference"))
                .toList();
        network.advance(1);
        assertThat(subscriptions).extracting(Exchange::outcome).containsOnly("200");

        legs.subList(100, 120).forEach(Dialog::hangUp);
        assertThat(subscriptions)
                .filteredOn(each -> each.notifications.size() > 1)
                .hasSize(34);
        network.advance(1);

        assertThat(subscriptions).allSatisfy(each -> {
            assertThat(each.notifications).hasSizeLessThanOrEqualTo(3);
            assertThat(ConferenceInfo.in(each.lastNotification()).orElseThrow().endpoints())
                    .hasSize(100);
        });
        legs.subList(0, 100).forEach(Dialog::hangUp);
        assertThat(subscriptions).allMatch(each -> each.ended);
        assertThat(network.endReason()).isEqualTo("participants-left");
    }

    @Test
    void onlyAParticipantMayWatch() {
        Dialog call = call(false);
        assertThat(carol.subscribe(call.session(), "conference").outcome()).isEqualTo("403/138");
        Exchange subscription = bob.subscribe(call.session(), "conference");

        bob.invited().hangUp();

        assertThat(subscription.ended).isTrue();
        assertThat(call.released).isFalse();
    }

    @Test
    void theGroupHasToAllowIt() {
        document.provision(group -> group.allow = Set.of());

        assertThat(alice.subscribe(call(false).session(), "conference").outcome())
                .isEqualTo("403/138");
    }

    @Test
    void aBroadcastCannotBeWatched() {
        assertThat(alice.subscribe(call(true).session(), "conference").outcome())
                .isEqualTo("480/105");
    }
}
