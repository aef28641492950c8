package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.RequestType;
import org.mcptt.protocol.info.ResponseType;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.info.Urgency;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.sip.SipHeaders;

/** The request and response pairs of F.1.3. */
class UserRequestTest extends Colleagues {
    private final GroupBuilder document = network.group("fire", GroupType.PREARRANGED, alice, bob, carol);
    private final Identity fire = document.provision();

    private static Exchange send(Radio sender, McpttInfo info, Identity... recipients) {
        return sender.send(
                "MESSAGE",
                Network.PARTICIPATING,
                SipHeaders.EMPTY,
                info.toPart(),
                ResourceList.of(List.of(recipients)).toPart());
    }

    /** With the elements of every kind, and those that no recipient should see. */
    private McpttInfo request(RequestType type) {
        return McpttInfo.EMPTY
                .with(Parameter.REQUEST_TYPE, type)
                .with(Parameter.REQUEST_URI, fire)
                .with(Parameter.CALLED_PARTY_ID, carol.user)
                .with(Parameter.URGENCY_IND, Urgency.HIGH)
                .with(Parameter.NOTIFY_REMOTE_USER, false)
                .with(Parameter.AFFILIATION_REQUIRED, true)
                .with(Parameter.CALLING_USER_ID, dave.user)
                .with(Parameter.ACCESS_TOKEN, "secret")
                .with(Parameter.EMERGENCY_IND, true)
                .with(Parameter.ALERT_IND, false);
    }

    private Network.Message last() {
        return network.messages.get(network.messages.size() - 1);
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "CALL_BACK",
                "CALL_BACK_CANCEL",
                "GROUP_SELECTION_CHANGE",
                "REMOTE_GROUP_CALL",
                "REMOTE_PRIVATE_CALL",
                "TRANSFER"
            })
    void theRecipientGetsTheElementsOfTheRequestsKindAndNoOthers(RequestType type) {
        bob.affiliate(fire);

        Exchange request = send(alice, request(type), bob.user);

        McpttInfo always = McpttInfo.EMPTY
                .with(Parameter.REQUEST_TYPE, type)
                .with(Parameter.REQUEST_URI, bob.user)
                .with(Parameter.CALLING_USER_ID, alice.user);
        assertThat(last().to()).isEqualTo(bob.publicIdentity);
        assertThat(last().info())
                .isEqualTo(
                        switch (type) {
                            case CALL_BACK -> always.with(Parameter.URGENCY_IND, Urgency.HIGH);
                            case GROUP_SELECTION_CHANGE -> always.with(Parameter.CALLING_GROUP_ID, fire);
                            case REMOTE_GROUP_CALL ->
                                always.with(Parameter.CALLING_GROUP_ID, fire).with(Parameter.NOTIFY_REMOTE_USER, false);
                            case REMOTE_PRIVATE_CALL ->
                                always.with(Parameter.CALLED_PARTY_ID, carol.user)
                                        .with(Parameter.NOTIFY_REMOTE_USER, false);
                            case TRANSFER -> always.with(Parameter.CALLED_PARTY_ID, carol.user);
                            default -> always;
                        });
        assertThat(request.outcome()).isEqualTo("pending");
        last().answer(200);
        assertThat(request.outcome()).isEqualTo("200");
    }

    @Test
    void aRemotelyInitiatedCallIsAuditedIfItsUserIsNotToBeTold() {
        send(alice, request(RequestType.REMOTE_PRIVATE_CALL).with(Parameter.NOTIFY_REMOTE_USER, true), carol.user);
        send(alice, request(RequestType.CALL_BACK), carol.user);
        send(alice, request(RequestType.REMOTE_PRIVATE_CALL), bob.user);

        assertThat(network.stores.trail()).containsExactly("silent-call-requested bob message alice");
    }

    @Test
    void oneClientThatAcceptsIsEnough() {
        loggedOn("bob");
        Exchange request = send(alice, request(RequestType.CALL_BACK), bob.user);

        assertThat(network.messages).hasSize(2);
        network.messages.get(0).answer(408);
        last().answer(200);

        assertThat(request.outcome()).isEqualTo("200");
    }

    @Test
    void theRecipientMustBeOneUserWhoIsLoggedOn() {
        McpttInfo request = request(RequestType.CALL_BACK);
        dave.logOff();

        assertThat(send(alice, request).outcome()).isEqualTo("403/145");
        assertThat(send(alice, request, bob.user, carol.user).outcome()).isEqualTo("403/145");
        assertThat(send(alice, request(RequestType.TRANSFER), alice.user).outcome())
                .isEqualTo("403/145");
        assertThat(send(alice, request, dave.user).outcome()).isEqualTo("404");
        assertThat(send(alice, request, fire).outcome()).isEqualTo("404/141");
    }

    @Test
    void aResponseIsNoWayRoundARequestsPermission() {
        allowAllBut(alice, UserPermission.REQUEST_PRIVATE_CALL_CALL_BACK);

        assertThat(send(
                                alice,
                                request(RequestType.CALL_BACK).with(Parameter.RESPONSE_TYPE, ResponseType.CALL_BACK),
                                bob.user)
                        .outcome())
                .isEqualTo("403/151");
        assertThat(send(
                                bob,
                                request(RequestType.CALL_BACK).with(Parameter.RESPONSE_TYPE, ResponseType.CALL_BACK),
                                alice.user)
                        .outcome())
                .isEqualTo("403/150");
        assertThat(send(alice, request(RequestType.FORWARD), bob.user).outcome())
                .isEqualTo("403/100");
        assertThat(network.messages).isEmpty();
    }

    @Test
    void aMemberIsAskedToAffiliateForANewSelectedGroupButNotForACall() {
        send(alice, request(RequestType.GROUP_SELECTION_CHANGE), bob.user);
        assertThat(last().info().is(Parameter.AFFILIATION_REQUIRED)).isTrue();

        assertThat(send(alice, request(RequestType.REMOTE_GROUP_CALL), bob.user).outcome())
                .isEqualTo("403/120");
        assertThat(send(alice, request(RequestType.GROUP_SELECTION_CHANGE), dave.user)
                        .outcome())
                .isEqualTo("403/120");
    }

    @Test
    void theListsStandInForThePermissionsThatCoverAnyUser() {
        profile(
                alice,
                listing(carol.user),
                UserPermission.REMOTE_GROUP_SELECTION_FOR_ANY_USER,
                UserPermission.CALL_TRANSFER_TO_ANY_USER);

        assertThat(send(alice, request(RequestType.GROUP_SELECTION_CHANGE), bob.user)
                        .outcome())
                .isEqualTo("403/155");
        assertThat(send(alice, request(RequestType.GROUP_SELECTION_CHANGE), carol.user)
                        .outcome())
                .isEqualTo("pending");
        assertThat(send(alice, request(RequestType.TRANSFER).with(Parameter.CALLED_PARTY_ID, dave.user), carol.user)
                        .outcome())
                .isEqualTo("403/170");
        assertThat(send(alice, request(RequestType.TRANSFER), bob.user).outcome())
                .isEqualTo("pending");
    }

    @Test
    void aTransferLetsItsRecipientCallItsTargetOnceWithinTwoMinutes() {
        allowAllBut(bob, UserPermission.PRIVATE_CALL_TO_ANY_USER);
        Invite transferred = invite(bob, carol).with(Parameter.CALL_TRANSFER_IND, true);
        assertThat(transferred.send().outcome()).isEqualTo("403/170");

        send(alice, request(RequestType.TRANSFER), bob.user);
        network.advance(119);

        assertThat(invite(bob, dave)
                        .with(Parameter.CALL_TRANSFER_IND, true)
                        .send()
                        .outcome())
                .isEqualTo("403/170");
        answered(transferred, carol);
        assertThat(carol.invited().invitation.info().is(Parameter.CALL_TRANSFER_IND))
                .isTrue();
        assertThat(transferred.send().outcome()).isEqualTo("403/170");

        send(alice, request(RequestType.TRANSFER), bob.user);
        network.advance(120);
        assertThat(transferred.send().outcome()).isEqualTo("403/170");
    }

    @Test
    void aTransferIsNotUsedUpByACallThatIsRefusedOrIsOfAnotherKind() {
        send(alice, request(RequestType.TRANSFER), bob.user);
        Invite transferred = invite(bob, carol).with(Parameter.CALL_TRANSFER_IND, true);

        assertThat(transferred.with(FakeMedia.sdp("G729")).send().outcome()).isEqualTo("488");
        answered(invite(bob, SessionType.FIRST_TO_ANSWER, carol.user).with(Parameter.CALL_TRANSFER_IND, true), carol);
        assertThat(carol.invited().invitation.info().get(Parameter.CALL_TRANSFER_IND))
                .isEmpty();

        answered(transferred.with(FakeMedia.sdp("AMR-WB")), carol);
    }

    @ParameterizedTest
    @EnumSource(names = {"REMOTE_GROUP_CALL", "REMOTE_PRIVATE_CALL"})
    void aRemoteUserIsToldUnlessTheRequestSaysOtherwise(RequestType type) {
        bob.affiliate(fire);

        send(alice, request(type).without(Parameter.NOTIFY_REMOTE_USER), bob.user);

        assertThat(last().info().get(Parameter.NOTIFY_REMOTE_USER)).contains(true);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTransferToAnAliasNamesItsHolder(boolean indicated) {
        Identity medic = alias("medic", 1, false, dave);
        McpttInfo request = request(RequestType.TRANSFER)
                .with(Parameter.CALLED_PARTY_ID, medic)
                .with(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND, indicated);
        assertThat(send(alice, request, bob.user).outcome()).isEqualTo("403/145");
        activate(dave, medic);

        send(alice, request, bob.user);

        assertThat(last().info().get(Parameter.CALLED_PARTY_ID)).contains(dave.user);
    }
}
