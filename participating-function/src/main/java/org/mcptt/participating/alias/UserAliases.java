package org.mcptt.participating.alias;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.AliasChange;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.presence.AliasPresence;

/** What one user asks of the owner of the functional aliases (9A.2.2.2). Its methods run in the user's mailbox, unless they say otherwise. */
public final class UserAliases {
    private final Identity user;
    private final Mailbox mailbox;
    private final ControllingFunction owner;
    private final Map<Watcher<AliasPresence>, Watch> watches = new HashMap<>();

    public UserAliases(Identity user, Mailbox mailbox, ControllingFunction owner) {
        this.user = user;
        this.mailbox = mailbox;
        this.owner = owner;
    }

    public CompletionStage<Optional<Refusal>> change(AliasChange change) {
        return owner.changeAliases(change);
    }

    /** Subscribes the user to the aliases of a user, or to the holders of an alias. Any thread may call. */
    public Watch watch(Identity subject, Watcher<AliasPresence> watcher) {
        mailbox.execute(() -> watches.put(watcher, owner.watchAliases(subject, user, watcher)));
        return () -> mailbox.execute(() ->
                Objects.requireNonNullElse(watches.remove(watcher), Watch.NONE).cancel());
    }

    /** The client's aliases are free again. With the user's last client, their subscriptions end. */
    public CompletionStage<Optional<Refusal>> logOff(ClientId client, boolean last) {
        if (last) {
            watches.forEach((watcher, watch) -> {
                watch.cancel();
                watcher.end();
            });
            watches.clear();
        }
        return change(AliasChange.logOff(user, client));
    }
}
