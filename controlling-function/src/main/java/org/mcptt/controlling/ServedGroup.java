package org.mcptt.controlling;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.emergency.EmergencyEnvironment;
import org.mcptt.controlling.emergency.EmergencyRequest;
import org.mcptt.controlling.emergency.GroupEmergencies;
import org.mcptt.controlling.emergency.News;
import org.mcptt.controlling.groupcall.CallEnvironment;
import org.mcptt.controlling.groupcall.GroupCalls;
import org.mcptt.controlling.groupcall.GroupContext;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.runtime.HoldingMailbox;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.conference.ConferenceInfo;

/** One group: its mailbox, and the affiliations, the emergencies and the call that live in it. */
final class ServedGroup implements GroupAffiliations.Listener, GroupEmergencies.Call {
    private final HoldingMailbox mailbox;
    private final GroupAffiliations affiliations;
    private final GroupEmergencies emergencies;
    private final GroupContext context;
    private final GroupCalls calls;

    ServedGroup(
            Identity id,
            Mailbox own,
            ParticipatingFunction participating,
            AffiliationStore store,
            CallEnvironment environment,
            EmergencyEnvironment emergencyEnvironment) {
        this.mailbox = new HoldingMailbox(own);
        this.affiliations = new GroupAffiliations(id, mailbox, store, participating, this);
        this.emergencies = new GroupEmergencies(id, mailbox, affiliations, participating, emergencyEnvironment, this);
        this.context = new GroupContext(id, mailbox, affiliations, emergencies, participating, environment);
        this.calls = new GroupCalls(context);
    }

    Mailbox mailbox() {
        return mailbox;
    }

    GroupAffiliations affiliations() {
        return affiliations;
    }

    GroupEmergencies emergencies() {
        return emergencies;
    }

    GroupCalls calls() {
        return calls;
    }

    /** Whether the store has all that there is to know of the group. */
    boolean isIdle() {
        return !calls.hasCall() && emergencies.isQuiet() && affiliations.isSettled();
    }

    /** Any thread may call. */
    void documentChanged() {
        mailbox.execute(() -> {
            Optional<Group> document = context.environment().directory().group(context.id());
            calls.documentChanged(document);
            affiliations.keepOnly(
                    user -> document.flatMap(group -> group.member(user)).isPresent());
        });
    }

    Leg invite(Invitation invitation, Leg inviter) {
        return calls.invite(invitation, inviter);
    }

    /** Any thread may call. */
    void message(EmergencyRequest request, Consumer<Optional<Refusal>> outcome) {
        mailbox.execute(() -> RefusedException.guard(
                () -> emergencies.message(request, context.document(), () -> outcome.accept(Optional.empty())),
                refusal -> outcome.accept(Optional.of(refusal))));
    }

    Watch watchConference(Identity session, Identity user, Watcher<ConferenceInfo> watcher) {
        return calls.watchConference(session, user, watcher);
    }

    @Override
    public void affiliating(Identity user, ClientId client) {
        emergencies.reminders().affiliating(new Recipient(user, client));
    }

    @Override
    public void affiliated(Identity user, ClientId client) {
        emergencies.reminders().affiliated(new Recipient(user, client));
    }

    @Override
    public void affiliated(Recipient client, News state) {
        calls.affiliated(client, state);
    }

    @Override
    public void deaffiliated(Identity user, ClientId client) {
        emergencies.reminders().deaffiliated(new Recipient(user, client));
        calls.deaffiliated(user, client);
    }

    @Override
    public List<Identity> talkers() {
        return calls.talkers();
    }

    @Override
    public void changed(News news) {
        calls.changed(news);
    }
}
