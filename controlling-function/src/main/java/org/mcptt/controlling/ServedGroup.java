package org.mcptt.controlling;

import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.groupcall.CallEnvironment;
import org.mcptt.controlling.groupcall.GroupCalls;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.conference.ConferenceInfo;

/** One group: its mailbox, and the affiliations and the call that live in it. */
final class ServedGroup implements GroupAffiliations.Listener {
    private final Mailbox mailbox;
    private final GroupAffiliations affiliations;
    private final GroupCalls calls;

    ServedGroup(
            Identity id,
            Mailbox mailbox,
            ParticipatingFunction participating,
            AffiliationStore store,
            CallEnvironment environment) {
        this.mailbox = mailbox;
        this.affiliations = new GroupAffiliations(id, mailbox, store, participating, this);
        this.calls = new GroupCalls(id, mailbox, affiliations, participating, environment);
    }

    Mailbox mailbox() {
        return mailbox;
    }

    GroupAffiliations affiliations() {
        return affiliations;
    }

    Leg invite(Invitation invitation, Leg inviter) {
        return calls.invite(invitation, inviter);
    }

    Watch watchConference(Identity session, Identity user, Watcher<ConferenceInfo> watcher) {
        return calls.watchConference(session, user, watcher);
    }

    @Override
    public void affiliated(Identity user, ClientId client) {
        calls.affiliated(user, client);
    }

    @Override
    public void deaffiliated(Identity user, ClientId client) {
        calls.deaffiliated(user, client);
    }
}
