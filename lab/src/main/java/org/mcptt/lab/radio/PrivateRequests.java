package org.mcptt.lab.radio;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.RequestType;
import org.mcptt.protocol.info.ResponseType;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipMessage;

/** The requests of one client that concern other single users and functional aliases. {@link Radio#dial} adds an INVITE's offer. */
public final class PrivateRequests {
    private final RadioOptions options;
    private final Requests requests;

    PrivateRequests(RadioOptions options, Requests requests) {
        this.options = options;
        this.requests = requests;
    }

    /** TS 24.379 11.1.1.2.1.1, with the commencement mode left to the callee. */
    public Request call(Identity callee) {
        return invite(SessionType.PRIVATE, callee);
    }

    public Request call(Identity callee, AnswerMode mode) {
        return call(callee).with("Answer-Mode", mode.headerValue());
    }

    public Request forcedCall(Identity callee) {
        return forced(call(callee));
    }

    /** 6.2.8.3.2. */
    public Request call(Identity callee, Ask ask) {
        return Requests.prioritised(call(callee), ask);
    }

    /** The call that a transfer request has asked for (11.1.8.2.2). */
    public Request transferredCall(Identity callee) {
        return call(callee).withInfo(info -> info.with(Parameter.CALL_TRANSFER_IND, true));
    }

    public Request firstToAnswer(Identity... callees) {
        return invite(SessionType.FIRST_TO_ANSWER, callees);
    }

    /** 11.1.6.2.1.1. */
    public Request ambientListening(AmbientListeningType type, Identity other) {
        return forced(invite(SessionType.AMBIENT_LISTENING, other))
                .withInfo(info -> info.with(Parameter.AMBIENT_LISTENING_TYPE, type));
    }

    /** A private call, which is redirected, or a first-to-answer call to all who hold the alias. */
    public Request callAlias(SessionType type, Identity alias) {
        return invite(type, alias).withInfo(info -> info.with(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND, true));
    }

    /** The call that follows the 300 to a private call to an alias. */
    public Request redirectedCall(SipMessage redirection) {
        McpttInfo target = McpttInfo.in(redirection.bodies()).orElse(McpttInfo.EMPTY);
        return call(target.require(Parameter.REQUEST_URI))
                .withInfo(info -> info.with(target.only(Parameter.CALLED_FUNCTIONAL_ALIAS)));
    }

    /**
     * One of the requests of F.1.3.
     *
     * @param particulars the other elements of its kind, such as the group in mcptt-request-uri
     */
    public Request request(RequestType type, Identity recipient, McpttInfo particulars) {
        return addressed(requests.message(), particulars.with(Parameter.REQUEST_TYPE, type), recipient);
    }

    public Request response(ResponseType type, Identity requester, McpttInfo particulars) {
        return addressed(requests.message(), particulars.with(Parameter.RESPONSE_TYPE, type), requester);
    }

    /** 9A.2.1.2: all the aliases that this client is to hold. */
    public Request activation(Identity... aliases) {
        return publication(false, aliases);
    }

    public Request takeOver(Identity... aliases) {
        return publication(true, aliases);
    }

    /** With no alias, it gives up all. */
    public Request deactivation(Identity... aliases) {
        return activation(aliases).with("Expires", "0");
    }

    /** 9A.2.1.3: the aliases of a user, or the holders of an alias. */
    public Request aliasStatus(Identity subject) {
        return requests.affiliationStatus(subject)
                .withInfo(info -> info.with(Parameter.REQUEST_TYPE, RequestType.ALIAS_STATUS));
    }

    private Request publication(boolean takeOver, Identity... aliases) {
        AliasPresence.Tuple tuple = new AliasPresence.Tuple(
                options.clientId.value(),
                Stream.of(aliases).map(AliasPresence.Entry::ofAlias).toList());
        return requests.publish("presence")
                .with(McpttInfo.EMPTY.with(Parameter.REQUEST_URI, options.user).toPart())
                .with(new AliasPresence(
                                options.user, List.of(tuple), UUID.randomUUID().toString(), takeOver)
                        .toPart());
    }

    private Request invite(SessionType type, Identity... callees) {
        return addressed(requests.invite(), McpttInfo.EMPTY.with(Parameter.SESSION_TYPE, type), callees);
    }

    private Request addressed(Request request, McpttInfo info, Identity... users) {
        return request.with(info.with(Parameter.CLIENT_ID, options.clientId).toPart())
                .with(ResourceList.of(List.of(users)).toPart());
    }

    private static Request forced(Request invite) {
        return invite.with("Priv-Answer-Mode", AnswerMode.AUTOMATIC.headerValue());
    }
}
