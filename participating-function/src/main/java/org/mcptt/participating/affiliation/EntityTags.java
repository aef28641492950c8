package org.mcptt.participating.affiliation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.presence.Presence;

/**
 * The entity tags of affiliation publications (RFC 3903). A tag names the log-on of the client that published, so it
 * needs no storing, outlasts a restart, and ends with the log-off that ends the publication.
 */
public final class EntityTags {
    private EntityTags() {}

    /** A new tag for the client that the PIDF is about, or else for the sender's own. */
    public static String issue(Sender sender, Optional<Presence> presence) {
        List<ClientId> named = Stream.concat(
                        presence.stream()
                                .flatMap(body -> body.tuples().stream())
                                .map(tuple -> new ClientId(tuple.id())),
                        sender.named().stream())
                .toList();
        Authorisation publisher = named.stream()
                .flatMap(client -> sender.bindings().stream()
                        .filter(binding -> binding.client().equals(client)))
                .findFirst()
                .orElse(sender.bindings().get(0));
        return prefix(publisher) + Long.toHexString(ThreadLocalRandom.current().nextLong());
    }

    /** The sender, as the client that was given a tag; refuses with 412 if none of its clients was. */
    public static Sender holder(Sender sender, String tag) {
        return sender.bindings().stream()
                .filter(binding -> tag.startsWith(prefix(binding)))
                .findFirst()
                .map(binding -> new Sender(sender.user(), List.of(binding), Optional.of(binding.client())))
                .orElseThrow(() -> new RefusedException(Refusal.of(412, "SIP-If-Match names no publication")));
    }

    private static String prefix(Authorisation binding) {
        String logOn =
                binding.user() + " " + binding.client() + " " + binding.since().getEpochSecond();
        return Long.toHexString(UUID.nameUUIDFromBytes(logOn.getBytes(UTF_8)).getMostSignificantBits()) + "-";
    }
}
