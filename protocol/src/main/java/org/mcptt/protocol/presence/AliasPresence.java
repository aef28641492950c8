package org.mcptt.protocol.presence;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.presence.alias.AliasXml;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/**
 * Functional alias status (TS 24.379 9A.3.1). Per user, the entity is an MCPTT ID, a tuple is a client, and each entry
 * names an alias. Per alias, the entity is the alias, and each entry names a user.
 *
 * @param publicationId the p-id-fa that ties a NOTIFY to the PUBLISH that caused it
 * @param takeOver whether the sender asks to displace a holder
 */
public record AliasPresence(
        Identity entity, List<Tuple> tuples, @Nullable String publicationId, boolean takeOver) {
    public record Tuple(String id, List<Entry> aliases) {}

    /** One functionalAlias element. */
    public record Entry(
            @Nullable Identity alias,
            @Nullable Identity user,
            @Nullable Status status,
            @Nullable Instant expires) {
        public static Entry ofAlias(Identity alias) {
            return new Entry(alias, null, null, null);
        }
    }

    public enum Status {
        ACTIVATING,
        ACTIVATED,
        DEACTIVATING,
        TAKE_OVER_POSSIBLE
    }

    /**
     * Empty for a PIDF document that is not about aliases. One is if it has an element of their namespace or, as an empty
     * list has no such element, if it declares that namespace and has no element of affiliation.
     */
    public static Optional<AliasPresence> parse(byte[] document) {
        return AliasXml.read(
                document, AliasXml.isDeclaredIn(document) && !PresenceXml.hasAffiliationElements(document));
    }

    /** Empty without a PIDF body, and for one that is about affiliation. */
    public static Optional<AliasPresence> in(Bodies bodies) {
        return bodies.find(Presence.TYPE).flatMap(part -> parse(part.content()));
    }

    /** With just the tuples whose id passes a test. */
    public AliasPresence only(Predicate<String> tupleId) {
        return new AliasPresence(
                entity,
                tuples.stream().filter(tuple -> tupleId.test(tuple.id())).toList(),
                publicationId,
                takeOver);
    }

    public BodyPart toPart() {
        return new BodyPart(Presence.TYPE, AliasXml.write(this));
    }
}
