package org.mcptt.participating.privatecall;

import static org.mcptt.protocol.RefusedException.require;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.Fork;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.participating.authorisation.UserClients;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.participating.call.Relay;
import org.mcptt.participating.call.UserLegs;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipHeaders;

/** The private, first-to-answer and ambient listening calls that one user makes or gets. Any thread may call. */
public final class UserPrivateCalls {
    /** For a profile that sets no limit. */
    static final int MAX_CALLS = 64;

    private final Supplier<User> profile;
    private final Mailbox mailbox;
    private final UserClients clients;
    private final UserLegs legs;
    private final UserRequests requests;
    private final ControllingFunction controlling;
    private final CallEnvironment environment;

    public UserPrivateCalls(
            Supplier<User> profile,
            Mailbox mailbox,
            UserClients clients,
            UserLegs legs,
            UserRequests requests,
            ControllingFunction controlling,
            CallEnvironment environment) {
        this.profile = profile;
        this.mailbox = mailbox;
        this.clients = clients;
        this.legs = legs;
        this.requests = requests;
        this.controlling = controlling;
        this.environment = environment;
    }

    /** The originating participating function (11.1.1.3.1.1, 11.1.6.3.1.1). */
    public Leg originate(Sender sender, Invitation received, SessionType type, Leg inviter) {
        // This INVITE need not name its client. Of several behind one public identity, the newest is taken for it.
        ClientId client = sender.named()
                .orElseGet(() -> Collections.max(sender.bindings(), Comparator.comparing(Authorisation::since))
                        .client());
        // The calling user is who the binding says, whatever the client wrote.
        Invitation request = received.with(received.info()
                .without(Parameter.ACCESS_TOKEN)
                .with(Parameter.SESSION_TYPE, type)
                .with(Parameter.CALLING_USER_ID, sender.user())
                .with(Parameter.CLIENT_ID, client));
        return Relay.open(
                mailbox,
                inviter,
                relay -> RefusedException.guard(() -> forward(sender, request, type, relay), refusal -> {
                    if (type == SessionType.AMBIENT_LISTENING) {
                        controlling.listeningRefused(request);
                    }
                    throw new RefusedException(refusal);
                }));
    }

    /** The terminating participating function (11.1.1.3.2, 11.1.6.3.2.1). Every client rings, and the first to answer has the call. */
    public Leg terminate(Invitation invitation, Leg inviter) {
        Fork fork = new Fork(mailbox, inviter, UserPrivateCalls::isDecline);
        mailbox.execute(() -> RefusedException.guard(() -> fork.start(branches(invitation)), inviter::reject));
        return new PostedLeg(mailbox, fork);
    }

    private void forward(Sender sender, Invitation request, SessionType type, Relay relay) {
        ClientId client = request.info().require(Parameter.CLIENT_ID);
        require(
                sender.bindings().stream().anyMatch(binding -> binding.client().equals(client))
                        && clients.find(client).isPresent(),
                WarningCode.USER_UNKNOWN);
        CallerRules rules = new CallerRules(profile.get(), request, type);
        List<ResourceList.Entry> callees = rules.check(environment.directory(), requests::isTransferredTo);
        require(environment.usableOffer().test(request.offer()), Refusal.noCodec());
        requireRoom(request.info());
        SipHeaders headers = request.headers().only("Resource-Priority", Invitation.PRIVACY);
        Invitation forwarded = new Invitation(
                environment.identities().controlling(),
                sender.publicIdentity(),
                request.info(),
                request.offer(),
                request.focus(),
                true,
                rules.requestedMode(),
                rules.isForced()
                        ? headers.with(Invitation.PRIV_ANSWER_MODE, AnswerMode.AUTOMATIC.headerValue())
                        : headers,
                request.location(),
                callees);
        UserLegs.ClientLeg own = legs.add(UserLegs.Purpose.inPrivate(rules.isListenedTo()), client, relay, true);
        relay.connect(leg -> controlling.invite(forwarded, leg), own::enter, own::end);
    }

    private List<Fork.Branch> branches(Invitation invitation) {
        invitation.requireFocus();
        McpttInfo info = invitation.info();
        User callee = profile.get();
        require(!clients.all().isEmpty(), Refusal.of(404, "the called user is not logged on"));
        List<Authorisation> reachable = clients.all().stream()
                .filter(client -> client.answerMode().isPresent())
                .toList();
        require(!reachable.isEmpty(), WarningCode.NO_SERVICE_SETTINGS);
        require(callee.may(UserPermission.PRIVATE_CALL_PARTICIPATION), WarningCode.MAY_NOT_BE_CALLED);
        Set<Identity> callers = callee.privateCalls().callers();
        require(
                callers.isEmpty() || callers.contains(info.require(Parameter.CALLING_USER_ID)),
                WarningCode.MAY_NOT_BE_CALLED_BY_USER);
        requireRoom(info);
        boolean listenedTo =
                info.get(Parameter.AMBIENT_LISTENING_TYPE).equals(Optional.of(AmbientListeningType.REMOTE_INIT));
        UserLegs.Purpose purpose = UserLegs.Purpose.inPrivate(listenedTo);
        Map<Bindings.Route, Fork.Branch> branches = new LinkedHashMap<>();
        for (Authorisation client : reachable) {
            if (!listenedTo || legs.isIdle(client.client())) {
                branches.put(environment.bindings().route(client), branch(invitation, purpose, client));
            }
        }
        require(!branches.isEmpty(), Refusal.of(480, "the user is in a call"));
        return List.copyOf(branches.values());
    }

    private Fork.Branch branch(Invitation invitation, UserLegs.Purpose purpose, Authorisation client) {
        return new Fork.Branch() {
            @Override
            public Leg invite(Leg inviter) {
                return Relay.open(mailbox, inviter, relay -> deliver(invitation, purpose, client, relay));
            }

            /** A radio that was to be listened to is given no reason, which it might show. */
            @Override
            public void notSelected(Leg invitee) {
                if (purpose.listenedTo()) {
                    invitee.release();
                } else {
                    Fork.Branch.super.notSelected(invitee);
                }
            }
        };
    }

    private void deliver(Invitation invitation, UserLegs.Purpose purpose, Authorisation client, Relay relay) {
        require(clients.find(client.client()).isPresent(), Refusal.of(480, "the called client has gone"));
        UserLegs.ClientLeg own = legs.add(purpose, client.client(), relay, false);
        McpttInfo info = invitation.info().without(Parameter.CLIENT_ID);
        AnswerMode mode = Optional.ofNullable(invitation.answerMode())
                .or(client::answerMode)
                .orElseThrow();
        Invitation delivered = new Invitation(
                client.publicIdentity(),
                invitation.from(),
                invitation.isAnonymous() ? info.with(Parameter.CALLING_USER_ID, Mcptt.ANONYMOUS) : info,
                invitation.offer(),
                own.enter(invitation.requireFocus()),
                true,
                invitation.forcedMode().isPresent() ? null : mode,
                invitation.headers(),
                invitation.location());
        relay.connect(
                leg -> environment.sip().invite(environment.bindings().nextHop(client), delivered, leg),
                accepted -> new Acceptance(
                        accepted.answer(),
                        null,
                        client.publicIdentity(),
                        McpttInfo.EMPTY.with(Parameter.CLIENT_ID, client.client()),
                        accepted.warnings()),
                own::end);
    }

    /** The profile's limit does not stop an emergency call. */
    private void requireRoom(McpttInfo info) {
        int limit = info.is(Parameter.EMERGENCY_IND)
                ? Integer.MAX_VALUE
                : profile.get().privateCalls().maxCalls().orElse(MAX_CALLS);
        require(legs.calls().filter(call -> call.group() == null).count() < limit, WarningCode.TOO_MANY_PRIVATE_CALLS);
    }

    /** The user has said no, so their other clients stop ringing. */
    private static boolean isDecline(Refusal refusal) {
        return refusal.status() >= 600
                || refusal.warnings().stream()
                        .anyMatch(warning -> warning.code()
                                .equals(WarningCode.DECLINED.warning().code()));
    }
}
