package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/** Four users who may do everything, each logged on with one radio, and the requests that they make of each other. */
abstract class Colleagues {
    final Network network = new Network();
    final Radio alice = loggedOn("alice");
    final Radio bob = loggedOn("bob");
    final Radio carol = loggedOn("carol");
    final Radio dave = loggedOn("dave");

    /** An INVITE in the making. */
    final class Invite {
        private final Radio caller;
        private McpttInfo info;
        private List<ResourceList.Entry> callees;
        private SipHeaders headers = SipHeaders.EMPTY;
        private SessionDescription offer = FakeMedia.sdp("AMR-WB");

        Invite(Radio caller, SessionType type, List<Identity> callees) {
            this.caller = caller;
            this.info = McpttInfo.EMPTY.with(Parameter.SESSION_TYPE, type);
            this.callees = ResourceList.of(callees).entries();
        }

        <V> Invite with(Parameter<V> parameter, V value) {
            info = info.with(parameter, value);
            return this;
        }

        Invite with(String header, String value) {
            headers = headers.with(header, value);
            return this;
        }

        Invite with(SessionDescription other) {
            offer = other;
            return this;
        }

        /** With {@link Signals}. */
        Invite saying(String signals) {
            info = info.with(Signals.info(signals));
            headers = headers.with(Signals.headers(signals));
            return this;
        }

        Invite anonymized() {
            callees = callees.stream()
                    .map(entry -> new ResourceList.Entry(entry.uri(), true))
                    .toList();
            return this;
        }

        Dialog send() {
            return caller.send(
                            "INVITE",
                            Network.PARTICIPATING,
                            headers,
                            offer.toPart(),
                            info.toPart(),
                            new ResourceList(callees).toPart(),
                            Crew.HERE.toPart())
                    .dialog;
        }
    }

    Invite invite(Radio caller, SessionType type, Identity... callees) {
        return new Invite(caller, type, List.of(callees));
    }

    Invite invite(Radio caller, Radio callee) {
        return invite(caller, SessionType.PRIVATE, callee.user);
    }

    /** Sends the INVITE, has the callee answer, and returns the caller's dialog. */
    static Dialog answered(Invite invite, Radio callee) {
        Dialog call = invite.send();
        callee.invited().answer();
        assertThat(call.outcome()).startsWith("200");
        return call;
    }

    Radio loggedOn(String name) {
        Radio radio = network.radio(name);
        allowAllBut(radio);
        radio.logOn();
        return radio;
    }

    void allowAllBut(Radio radio, UserPermission... denied) {
        profile(radio, PrivateCallRules.NONE, denied);
    }

    void profile(Radio radio, PrivateCallRules rules, UserPermission... denied) {
        Set<UserPermission> allow = EnumSet.allOf(UserPermission.class);
        allow.removeAll(Set.of(denied));
        OptionalInt none = OptionalInt.empty();
        network.directory.put(new User(
                radio.user,
                "",
                "Fire & Rescue",
                allow,
                Set.of(),
                List.of(),
                none,
                none,
                none,
                DedicatedGroups.NONE,
                rules));
    }

    /** Each of the profile's lists of others, but that of callers, has just these. */
    static PrivateCallRules listing(Identity... others) {
        Set<Identity> list = Set.of(others);
        return new PrivateCallRules(list, Set.of(), OptionalInt.empty(), Optional.empty(), list, list);
    }

    static PrivateCallRules limitedTo(int calls) {
        return new PrivateCallRules(Set.of(), Set.of(), OptionalInt.of(calls), Optional.empty(), Set.of(), Set.of());
    }

    Identity alias(String name, int holders, boolean takeOver, Radio... users) {
        Set<Identity> allowed = Stream.of(users).map(radio -> radio.user).collect(Collectors.toSet());
        network.directory.put(
                new FunctionalAlias(Network.id(name), "", allowed, holders, takeOver, Set.of(), Set.of()));
        return Network.id(name);
    }

    static Exchange publishAliases(Radio radio, String expires, boolean takeOver, Identity... aliases) {
        AliasPresence.Tuple tuple = new AliasPresence.Tuple(
                radio.client.value(),
                Stream.of(aliases).map(AliasPresence.Entry::ofAlias).toList());
        return radio.publishPresence(expires, new AliasPresence(radio.user, List.of(tuple), "p-1", takeOver).toPart());
    }

    static Exchange activate(Radio radio, Identity... aliases) {
        return publishAliases(radio, Radio.FOR_EVER, false, aliases);
    }

    static SessionDescription withKey(String key) {
        return new KeyManagement(List.of(), List.of("key-mgmt:mikey " + key), List.of()).addTo(FakeMedia.sdp("AMR-WB"));
    }

    /** The legs of the last call: "alice 200". */
    List<String> legs() {
        return network.stores.lastRecord().legs().stream()
                .map(leg -> leg.user().user() + " " + leg.status())
                .toList();
    }
}
