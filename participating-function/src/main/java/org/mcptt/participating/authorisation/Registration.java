package org.mcptt.participating.authorisation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.usage.Request;

/**
 * A third-party REGISTER, or the REGISTER of a client with no core (7.3.2).
 *
 * @param info the mcptt-info of the client's own REGISTER
 * @param device what tells the registering device from others with its public identity; absent if that is not known
 * @param tagged whether the device has given the MCPTT feature tag
 * @param response the headers of the 200
 * @param sharesResources whether the core has added Resource-Share: supported; absent without the client's own REGISTER
 * @param token the core's name for this device's registration; empty if it gives none
 */
public record Registration(
        Origin origin,
        long expires,
        McpttInfo info,
        @Nullable String device,
        boolean tagged,
        SipHeaders response,
        Optional<Boolean> sharesResources,
        String token) {
    /** RFC 3261 10.2.1.1. */
    private static final long DEFAULT_EXPIRES = 3600;

    private static final int MAX_TEXT = 255;

    public static Registration read(Request request, boolean allowDirect) {
        // The core may put its own 200 next to the client's request.
        Optional<SipMessage> inner = request.bodies().all(SipMessage.TYPE).stream()
                .map(part -> SipMessage.parse(part.content()))
                .filter(SipMessage::isRequest)
                .findFirst();
        SipHeaders outer = request.headers();
        Identity publicIdentity = request.address("To");
        // A core registers a user in its own name, and a client registers itself.
        boolean thirdParty = request.source().trusted()
                && (!allowDirect
                        || inner.isPresent()
                        || !Identity.tryParse(address(outer, "From")).equals(Optional.of(publicIdentity)));
        RefusedException.require(thirdParty || allowDirect, Refusal.of(403, "the source is not trusted"));
        SipHeaders own = inner.map(SipMessage::headers).orElse(thirdParty ? SipHeaders.EMPTY : outer);
        McpttInfo info =
                inner.flatMap(message -> McpttInfo.in(message.bodies())).orElseGet(request::info);
        long expires = expires(own).orElse(1) == 0
                ? 0
                : expires(outer).orElse(expires(own).orElse(DEFAULT_EXPIRES));
        Origin origin = thirdParty
                ? new Origin(publicIdentity, coreOf(request), List.of())
                : Origin.direct(request, publicIdentity);
        List<HeaderValue> contacts = own.values("Contact");
        String device = contacts.stream()
                .sorted(Comparator.comparing(contact -> !contact.has(Mcptt.FEATURE_TAG)))
                .map(Registration::deviceOf)
                .filter(text -> !text.equals("*") && text.length() <= MAX_TEXT)
                .findFirst()
                .orElse(null);
        boolean shares = thirdParty && own.with(outer).lists("Resource-Share", "supported");
        return new Registration(
                origin,
                expires,
                info,
                device,
                Mcptt.hasFeatureTag(contacts),
                response(outer, expires),
                Optional.of(shares).filter(said -> said || inner.isPresent()),
                tokenIn(outer.values("Contact")));
    }

    /** What tells a device from others with its public identity. */
    public static String deviceOf(HeaderValue contact) {
        return contact.parameter("+sip.instance").orElse(contact.value());
    }

    /** The g.3gpp.registration-token among Contact or Feature-Caps values (TS 24.229 7.9.7); empty if there is none. */
    public static String tokenIn(List<HeaderValue> values) {
        return values.stream()
                .flatMap(value -> value.parameter("+g.3gpp.registration-token").stream())
                .map(token -> Printable.of(token).replaceAll("^<|>$", ""))
                .findFirst()
                .orElse("");
    }

    /** Of the bindings at this public identity or source, those that a REGISTER with no token is about. */
    public List<Authorisation> concerned(List<Authorisation> known) {
        Optional<ClientId> client = info.get(Parameter.CLIENT_ID);
        if (client.isPresent()) {
            return known.stream()
                    .filter(binding -> binding.client().equals(client.get()))
                    .toList();
        }
        List<Authorisation> candidates = known.stream()
                .filter(binding -> binding.publicIdentity().equals(origin.publicIdentity()))
                .toList();
        List<Authorisation> sameDevice =
                candidates.stream().filter(this::isFrom).toList();
        return sameDevice.isEmpty()
                ? candidates.stream()
                        .filter(binding -> device == null || binding.device() == null)
                        .toList()
                : sameDevice;
    }

    /** Whether this ends a binding: by expiry, or because the device no longer offers MCPTT. */
    boolean ends(Authorisation binding) {
        return expires == 0 || (isFrom(binding) && !tagged && info.equals(McpttInfo.EMPTY));
    }

    private boolean isFrom(Authorisation binding) {
        return device != null && device.equals(binding.device());
    }

    private static String coreOf(Request request) {
        String contact = address(request.headers(), "Contact");
        boolean usable = contact.length() <= MAX_TEXT
                && Identity.tryParse(contact)
                        .filter(uri -> !uri.host().isEmpty())
                        .isPresent();
        return usable ? contact : Origin.route(request.source());
    }

    private static String address(SipHeaders headers, String name) {
        return headers.value(name).map(HeaderValue::value).orElse("");
    }

    private static OptionalLong expires(SipHeaders headers) {
        return headers.value("Contact")
                .flatMap(contact -> contact.parameter("expires"))
                .map(text -> OptionalLong.of(SipHeaders.deltaSeconds("the expires of Contact", text)))
                .orElseGet(headers::expires);
    }

    /** RFC 3261 10.3: the 200 lists the contact that is now registered. */
    private static SipHeaders response(SipHeaders request, long expires) {
        SipHeaders headers = SipHeaders.of("Expires", String.valueOf(expires));
        String contact = address(request, "Contact");
        return expires == 0 || Identity.tryParse(contact).isEmpty()
                ? headers
                : headers.with("Contact", "<" + contact + ">;expires=" + expires);
    }
}
