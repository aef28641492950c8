package org.mcptt.protocol.settings;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/** A poc-settings body: the service settings of one or more clients. */
public record PocSettings(List<Entity> entities) {
    public static final String TYPE = "application/poc-settings+xml";

    /**
     * One client's settings.
     *
     * @param id should be the client ID, but some clients write anything
     * @param profileIndex the selected user profile
     */
    public record Entity(
            String id,
            @Nullable AnswerMode answerMode,
            @Nullable Integer profileIndex) {}

    public static PocSettings parse(byte[] document) {
        return PocSettingsXml.read(document);
    }

    public static Optional<PocSettings> in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.content()));
    }

    /** The entity that bears this client's ID, or else the only one. */
    public Optional<Entity> of(ClientId client) {
        return entities.stream()
                .filter(entity -> entity.id().equalsIgnoreCase(client.value()) || entities.size() == 1)
                .findFirst();
    }

    public BodyPart toPart() {
        return new BodyPart(TYPE, PocSettingsXml.write(this));
    }
}
