package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.settings.AnswerMode;

/** A service authorisation and its settings. */
@Entity
@Table(name = "authorisation")
@IdClass(AuthorisationRow.Key.class)
class AuthorisationRow {
    record Key(String userId, String clientId) implements Serializable {}

    @Id
    private String userId;

    @Id
    private String clientId;

    private String publicIdentity;
    private String nextHop;
    private String directSources;
    private Instant since;
    private @Nullable String device;
    private @Nullable Instant registeredUntil;
    private @Nullable String entityTag;
    private @Nullable Instant settingsUntil;
    private @Nullable String answerMode;
    private @Nullable Integer profileIndex;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    AuthorisationRow() {}

    AuthorisationRow(Authorisation authorisation) {
        userId = authorisation.user().toString();
        clientId = authorisation.client().value();
        publicIdentity = authorisation.publicIdentity().toString();
        nextHop = Columns.text(authorisation.nextHop());
        directSources = Columns.text(String.join("\n", authorisation.directSources()));
        since = Columns.time(authorisation.since());
        device = Columns.textOrNull(authorisation.device());
        registeredUntil = Columns.timeOrNull(authorisation.registeredUntil());
        Authorisation.Settings settings = authorisation.settings();
        if (settings != null) {
            entityTag = Columns.text(settings.entityTag());
            settingsUntil = Columns.time(settings.until());
            answerMode =
                    settings.answerMode() == null ? null : settings.answerMode().headerValue();
            profileIndex = settings.profileIndex();
        }
    }

    Authorisation toAuthorisation() {
        Authorisation.Settings settings = entityTag == null || settingsUntil == null
                ? null
                : new Authorisation.Settings(
                        entityTag,
                        settingsUntil,
                        answerMode == null ? null : AnswerMode.parse(answerMode),
                        profileIndex);
        return new Authorisation(
                Identity.of(userId),
                new ClientId(clientId),
                Identity.of(publicIdentity),
                nextHop,
                directSources.lines().toList(),
                since,
                device,
                registeredUntil,
                settings);
    }
}
