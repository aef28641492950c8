package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;

/** Each test starts with a request that fails every check, and mends one fault at a time. */
class CallChecksTest {
    private final Network network = new Network();
    private final Radio alice = network.radio("alice");
    private final Radio bob = network.radio("bob");
    private final Identity fire = Network.id("fire");

    private Dialog fromPeer(Identity target, SipHeaders headers, McpttInfo info, String codec) {
        Identity peer = target.equals(Network.PARTICIPATING) ? Network.CONTROLLING : Network.PARTICIPATING;
        headers = headers.with("From", "<" + peer + ">;tag=1").with(Mcptt.asserting(peer));
        return network.send(
                        "INVITE",
                        target,
                        headers,
                        Network.CORE,
                        FakeMedia.sdp(codec).toPart(),
                        info.toPart())
                .dialog;
    }

    @Test
    void theOriginatingParticipatingFunction() {
        Identity yard = network.group("yard", GroupType.CHAT, alice).provision();
        McpttInfo foreign = alice.prearranged(Identity.of("sip:fire@elsewhere.example.net"));
        Function<String, String> attempt =
                codec -> alice.invite(Network.PARTICIPATING, foreign, codec).outcome();
        assertThat(attempt.apply("OPUS")).isEqualTo("404/141");

        alice.logOn();
        Dialog other = alice.chat(yard);
        alice.profile(Set.of(), Set.of(GroupType.PREARRANGED, GroupType.CHAT), List.of(), 0, 1, 0);
        assertThat(attempt.apply("OPUS")).isEqualTo("403/109");
        assertThat(alice.chat(yard).outcome()).isEqualTo("403/108");

        alice.profile(Set.of(), Set.of(), List.of(), 0, 1, 0);
        assertThat(attempt.apply("OPUS")).isEqualTo("488");
        assertThat(attempt.apply("AMR-WB")).isEqualTo("486/103");

        other.hangUp();
        assertThat(attempt.apply("AMR-WB")).isEqualTo("404/142");
    }

    @Test
    void theControllingFunction() {
        alice.logOn();
        bob.logOn();
        McpttInfo info = alice.prearranged(fire).with(Parameter.CALLING_USER_ID, alice.user);
        SipHeaders tags = Mcptt.ACCEPT_CONTACT;
        assertThat(fromPeer(Network.CONTROLLING, SipHeaders.EMPTY, info, "OPUS").outcome())
                .isEqualTo("488");
        assertThat(fromPeer(Network.CONTROLLING, SipHeaders.EMPTY, info, "AMR-WB")
                        .outcome())
                .isEqualTo("403");
        SipHeaders focus = tags.with("Contact", "<sip:x@127.0.0.1>;isfocus");
        assertThat(fromPeer(Network.CONTROLLING, focus, info, "AMR-WB").outcome())
                .isEqualTo("403/128");
        assertThat(fromPeer(Network.CONTROLLING, tags, info, "AMR-WB").outcome())
                .isEqualTo("404/113");
        assertThat(alice.call(fire).outcome()).isEqualTo("404/113");

        network.group("fire", GroupType.CHAT, bob).provision(group -> group.disabled = true);
        assertThat(alice.call(fire).outcome()).isEqualTo("403/115");
        network.group("fire", GroupType.CHAT, bob).provision();
        assertThat(alice.call(fire).outcome()).isEqualTo("403/116");
        network.group("fire", GroupType.CHAT, alice, bob).provision();
        assertThat(alice.call(fire).outcome()).isEqualTo("404/118");

        GroupBuilder document = network.group("fire", GroupType.PREARRANGED, alice, bob);
        document.provision(group -> {
            group.preconfigured = true;
            group.mayNotInitiate.add(alice);
            group.mustBeAffiliated.add(bob);
        });
        assertThat(alice.chat(fire).outcome()).isEqualTo("404/117");
        assertThat(alice.call(fire).outcome()).isEqualTo("403/167");
        document.provision(group -> group.preconfigured = false);
        assertThat(alice.call(fire).outcome()).isEqualTo("403/120");
        alice.affiliate(fire);
        assertThat(alice.call(fire).outcome()).isEqualTo("403/119");
        document.provision(group -> group.mayNotInitiate.clear());
        assertThat(alice.call(fire).outcome()).isEqualTo("480/162");
        document.provision(group -> group.mustBeAffiliated.clear());
        assertThat(alice.call(fire).outcome()).isEqualTo("480");
        bob.affiliate(fire);
        Dialog call = fromPeer(Network.CONTROLLING, tags, info, "AMR-WB");
        bob.invited().answer();
        assertThat(call.outcome()).isEqualTo("200");
    }

    @Test
    void joiningARunningCall() {
        Radio carol = network.radio("carol").ready();
        network.group("fire", GroupType.PREARRANGED, alice, bob, carol).provision(group -> group.mayNotJoin.add(carol));
        bob.ready(fire);
        alice.ready(fire).call(fire);
        bob.invited().answer();

        assertThat(carol.invite(Network.PARTICIPATING, carol.prearranged(fire), "PCMU")
                        .outcome())
                .isEqualTo("488");
        assertThat(carol.call(fire).outcome()).isEqualTo("403/120");
        carol.affiliate(fire);
        assertThat(carol.call(fire).outcome()).isEqualTo("403/121");
    }

    @Test
    void affiliationIsOfTheClientAndNotOfTheUser() {
        network.group("fire", GroupType.PREARRANGED, alice, bob).provision();
        alice.ready(fire);
        bob.ready(fire);

        assertThat(network.radio("alice").ready().call(fire).outcome()).isEqualTo("403/120");
    }

    @Test
    void theTerminatingParticipatingFunction() {
        McpttInfo info = McpttInfo.EMPTY
                .with(Parameter.REQUEST_URI, bob.user)
                .with(Parameter.CALLING_USER_ID, alice.user)
                .with(Parameter.CALLING_GROUP_ID, fire);
        SipHeaders focus = SipHeaders.of("Contact", "<sip:call-1@127.0.0.1:5090>;isfocus");
        assertThat(fromPeer(Network.PARTICIPATING, SipHeaders.EMPTY, info, "AMR-WB")
                        .outcome())
                .isEqualTo("403/104");
        bob.register(600);
        assertThat(fromPeer(Network.PARTICIPATING, focus, info, "AMR-WB").outcome())
                .isEqualTo("480/146");

        bob.logOn();
        bob.profile(Set.of(), Set.of(), List.of(), 0, 1, 0);
        Dialog other = bob.chat(network.group("yard", GroupType.CHAT, bob).provision());
        assertThat(fromPeer(Network.PARTICIPATING, focus, info, "AMR-WB").outcome())
                .isEqualTo("486/103");

        other.hangUp();
        Dialog call = fromPeer(Network.PARTICIPATING, focus, info, "AMR-WB");
        bob.invited().answer();
        assertThat(call.acceptance.from()).isEqualTo(bob.publicIdentity);
    }

    @Test
    void aClientCannotPassForAControllingFunction() {
        alice.logOn();
        bob.logOn();
        McpttInfo info =
                alice.about(bob.user).with(Parameter.CALLING_USER_ID, bob.user).with(Parameter.CALLING_GROUP_ID, fire);

        assertThat(alice.call(info).outcome()).isEqualTo("404/113");
        assertThat(bob.invitations()).isEmpty();
    }

    @Test
    void norCanASubscriberWhoIsNotLoggedOn() {
        bob.logOn();
        McpttInfo info = alice.about(bob.user)
                .with(Parameter.CALLING_USER_ID, alice.user)
                .with(Parameter.CALLING_GROUP_ID, fire)
                .without(Parameter.CLIENT_ID);

        Exchange invite = alice.send(
                "INVITE",
                Network.PARTICIPATING,
                SipHeaders.of("Contact", "<sip:call-1@127.0.0.1:5090>;isfocus"),
                FakeMedia.sdp("AMR-WB").toPart(),
                info.toPart());

        assertThat(invite.outcome()).isEqualTo("404/141");
        assertThat(bob.invitations()).isEmpty();
    }

    @Test
    void aClientThatReachesTheControllingFunctionCannotNameAnotherUser() {
        Identity yard = network.group("yard", GroupType.CHAT, bob).provision();
        alice.logOn();
        BodyPart info =
                bob.about(yard).with(Parameter.CALLING_USER_ID, bob.user).toPart();
        SipHeaders headers = Mcptt.ACCEPT_CONTACT.with(SipHeaders.of("Event", "presence", "Expires", "0"));

        for (String method : List.of("INVITE", "PUBLISH", "SUBSCRIBE")) {
            assertThat(alice.send(
                                    method,
                                    Network.CONTROLLING,
                                    headers,
                                    FakeMedia.sdp("AMR-WB").toPart(),
                                    info)
                            .outcome())
                    .isEqualTo("403/100");
        }
    }

    @Test
    void aClientCannotTakeThePlaceOfTheUsersOtherClient() {
        Identity yard = network.group("yard", GroupType.CHAT, alice).provision();
        Dialog call = alice.ready().chat(yard);
        Radio spare = network.radio("alice").ready();
        spare.client = alice.client;

        assertThat(spare.chat(yard).outcome()).isEqualTo("403/120");
        assertThat(call.released).isFalse();
    }

    @Test
    void anEmergencyIsRefusedWithItsIndicatorFalseAndAFalseIndicatorIsNone() {
        Identity yard = network.group("yard", GroupType.CHAT, alice).provision();
        alice.logOn();

        Dialog emergency = alice.call(alice.about(yard).with(Parameter.EMERGENCY_IND, true));

        assertThat(emergency.outcome()).isEqualTo("403/100");
        assertThat(emergency.refusal.info().get(Parameter.EMERGENCY_IND)).contains(false);
        assertThat(alice.call(alice.about(yard).with(Parameter.BROADCAST_IND, true))
                        .outcome())
                .isEqualTo("403/150");
        assertThat(alice.call(alice.about(yard).with(Parameter.ALERT_IND, false))
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void whatIsNotAGroupCallGetsAClearRefusal() {
        alice.logOn();
        Bodies sample = SipMessage.parse(ReferenceFiles.sample("alishir-sipp/invite-group-as-private.sip"))
                .bodies();

        Identity listed = ResourceList.in(sample).orElseThrow().uris().get(0);
        new GroupBuilder(network.directory, listed, GroupType.PREARRANGED, alice).provision();

        Exchange asPrivate = alice.send(
                "INVITE",
                Network.PARTICIPATING,
                SipHeaders.EMPTY,
                sample.parts().toArray(BodyPart[]::new));

        assertThat(asPrivate.dialog.outcome()).isEqualTo("403/145");
        assertThat(asPrivate.dialog.refusal.toString()).contains("a group call has it in mcptt-request-uri");
        assertThat(alice.call(alice.about(fire).with(Parameter.SESSION_TYPE, SessionType.ADHOC))
                        .outcome())
                .isEqualTo("403/100");
        assertThat(alice.invite(Network.id("pre-established"), McpttInfo.EMPTY, "AMR-WB")
                        .outcome())
                .isEqualTo("403/100");
        assertThat(alice.call(McpttInfo.EMPTY).outcome()).isEqualTo("400");
    }
}
