package org.mcptt.participating.emergency;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.affiliation.UserAffiliations;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.participating.authorisation.UserClients;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;

/** The MESSAGE requests about alerts and emergencies that one user sends or is sent. */
public final class UserAlerts {
    private final Mailbox mailbox;
    private final UserClients clients;
    private final UserAffiliations affiliations;
    private final ControllingFunction controlling;
    private final CallEnvironment environment;

    public UserAlerts(
            Mailbox mailbox,
            UserClients clients,
            UserAffiliations affiliations,
            ControllingFunction controlling,
            CallEnvironment environment) {
        this.mailbox = mailbox;
        this.clients = clients;
        this.affiliations = affiliations;
        this.controlling = controlling;
        this.environment = environment;
    }

    /** The originating participating function (12.1.2.1). Any thread may call. */
    public CompletionStage<Optional<Refusal>> originate(Sender sender, EmergencyMessage message) {
        Identity group = message.info().require(Parameter.REQUEST_URI);
        ClientId client = sender.client();
        // The calling user is who the binding says, whatever the client wrote.
        McpttInfo info = message.info()
                .without(Parameter.ACCESS_TOKEN)
                .with(Parameter.CALLING_USER_ID, sender.user())
                .with(Parameter.CLIENT_ID, client);
        return Outcomes.of(mailbox, () -> {
            RefusedException.require(
                    sender.binding().isPresent() && clients.find(client).isPresent(), WarningCode.NOT_AFFILIATED);
            Consumer<Boolean> reservation =
                    info.is(Parameter.ALERT_IND) ? affiliations.reserve(group, client, true) : accepted -> {};
            return controlling
                    .message(new EmergencyMessage(info, message.location()))
                    .whenCompleteAsync(
                            (refusal, failure) -> reservation.accept(failure == null && refusal.isEmpty()), mailbox);
        });
    }

    /**
     * The terminating participating function (12.1.2.2, 12.1.2.3). Any thread may call.
     *
     * @param client absent for all that are logged on
     */
    public CompletionStage<Optional<Refusal>> deliver(Optional<ClientId> client, EmergencyMessage message) {
        return Outcomes.of(mailbox, () -> {
            List<Authorisation> recipients = clients.all().stream()
                    .filter(binding -> client.map(binding.client()::equals).orElse(true))
                    .toList();
            RefusedException.require(!recipients.isEmpty(), WarningCode.USER_UNKNOWN);
            return environment.message(recipients, environment.identities().controlling(), message.bodies());
        });
    }

    /** It runs in the mailbox. */
    public void loggedOn(Identity user, ClientId client) {
        affiliations.groupsOf(client).forEach(group -> controlling.loggedOn(group, user, client));
    }
}
