package org.mcptt.participating.authorisation;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.settings.PocSettings;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Request;

/**
 * A PUBLISH of the poc-settings event package (RFC 3903).
 *
 * @param ifMatch the entity tag of the publication that this one refreshes, changes or removes
 * @param entityTag the tag that this one gets
 */
public record Publication(
        McpttInfo info, Optional<PocSettings> settings, long expires, Optional<String> ifMatch, String entityTag) {

    public static Publication read(Request request) {
        return new Publication(
                request.info(),
                PocSettings.in(request.bodies()),
                request.headers().expires().orElse(Mcptt.FOR_EVER),
                request.headers().first("SIP-If-Match").map(HeaderValue::unquote),
                UUID.randomUUID().toString());
    }

    /** The binding that a PUBLISH with no token is for: the one with its entity tag, or else its sender's (7.3.4). */
    public Authorisation bindingAmong(List<Authorisation> candidates, Supplier<Sender> identify) {
        if (ifMatch.isPresent() && !candidates.isEmpty()) {
            return candidates.stream()
                    .filter(binding -> binding.settings() != null
                            && binding.settings().entityTag().equals(ifMatch.get()))
                    .findFirst()
                    .orElseThrow(() -> new RefusedException(Refusal.of(412, "SIP-If-Match names no publication")));
        }
        Sender sender = identify.get();
        RefusedException.require(sender.target(info).equals(sender.user()), WarningCode.USER_UNKNOWN);
        RefusedException.require(
                expires == 0 || settings.isPresent(), Refusal.of(400, "the PUBLISH has no poc-settings body"));
        return sender.binding().orElseThrow(() -> new RefusedException(WarningCode.USER_UNKNOWN));
    }

    public SipHeaders response() {
        return Mcptt.published(entityTag, expires);
    }

    /** The settings after this publication. What it does not mention stays as it was. */
    Authorisation.Settings applyTo(Authorisation.@Nullable Settings before, ClientId client, Instant now) {
        Optional<PocSettings.Entity> entity = settings.flatMap(body -> body.of(client));
        return new Authorisation.Settings(
                entityTag,
                now.plusSeconds(expires),
                entity.map(PocSettings.Entity::answerMode).orElse(before == null ? null : before.answerMode()),
                entity.map(PocSettings.Entity::profileIndex).orElse(before == null ? null : before.profileIndex()));
    }
}
