package org.mcptt.server;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.directory.Partner;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.session.Homes;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.media.Anchor;
import org.mcptt.participating.peer.AnchoringClient;
import org.mcptt.protocol.Hosts;
import org.mcptt.protocol.Identity;
import org.mcptt.settings.Key;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.StartException;
import org.mcptt.sip.peer.Peers;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.SipClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the functions that this server has to each other, and to those of other servers. */
final class Roles {
    private static final Logger LOG = LoggerFactory.getLogger(Roles.class);

    private final Settings settings;
    private final Homes homes;
    private final Set<Partner> owners;
    private final Set<Partner> servers;
    private final Peers peers;

    /** Throws {@link StartException} for a role that has nobody to work with. */
    Roles(Settings settings, Directory directory) {
        Homes.Role role =
                Keyword.find(Homes.Role.class, settings.get(Keys.ROLE)).orElseThrow();
        this.settings = settings;
        directory.apply(local(
                new DirectoryChange(
                        List.copyOf(directory.users()), List.copyOf(directory.groups()), List.of(), Set.of()),
                Set.of()));
        homes = new Homes(
                directory,
                Options.identities(settings),
                role,
                peer(settings, Keys.PEER_CONTROLLING, Keys.PSI_CONTROLLING, role == Homes.Role.PARTICIPATING),
                peer(settings, Keys.PEER_PARTICIPATING, Keys.PSI_PARTICIPATING, role == Homes.Role.CONTROLLING));
        owners = homes.owners();
        servers = homes.servers();
        if (!homes.controls() && owners.isEmpty()) {
            throw new StartException("role=participating needs peer.controlling, or groups that name their server");
        }
        if (!homes.participates() && servers.isEmpty()) {
            throw new StartException("role=controlling needs peer.participating, or users that name their server");
        }
        peers = new Peers(homes, Options.cores(settings));
        peers.resolve();
        peers.addresses().stream()
                .filter(peer -> !settings.get(Keys.SIP_TRUSTED).test(peer.getAddress()))
                .forEach(peer -> LOG.warn(
                        "The peer at {} is not in sip.trusted, so its requests are refused",
                        peer.getAddress().getHostAddress()));
    }

    /** Servers may share their settings, so a peer that the role has no use for is passed over. */
    private static Optional<Partner> peer(
            Settings settings, Key<Optional<String>> uri, Key<Identity> psi, boolean needed) {
        Optional<Partner> peer = settings.get(uri)
                .filter(given -> needed)
                .map(given -> new Partner(given, Optional.of(settings.get(psi))));
        if (peer.filter(given -> given.isAt(Options.identities(settings).hostPort()))
                        .isPresent()
                || isOwnTlsPort(settings, peer)) {
            throw new StartException(uri.name() + " is this server's own address");
        }
        return peer;
    }

    private static boolean isOwnTlsPort(Settings settings, Optional<Partner> server) {
        return settings.get(Keys.SIP_TLS_PORT)
                .map(port -> settings.get(Keys.SIP_TLS_ADVERTISED_PORT).orElse(port))
                .flatMap(port -> server.filter(named -> named.isAt(Hosts.in(settings.advertisedSip()) + ":" + port)))
                .isPresent();
    }

    /** Homes knows this server by one address, so entries that give the other are made to name none. */
    DirectoryChange local(DirectoryChange change, Set<Identity> leftOut) {
        return new DirectoryChange(
                change.users().stream()
                        .filter(user -> !leftOut.contains(user.id()))
                        .map(user -> isOwnTlsPort(settings, user.server()) ? user.withoutServer() : user)
                        .toList(),
                change.groups().stream()
                        .filter(group -> !leftOut.contains(group.id()))
                        .map(group -> isOwnTlsPort(settings, group.server()) ? group.withoutServer() : group)
                        .toList(),
                change.aliases(),
                change.removed());
    }

    /** The entries that change their server, or name one that there is no link to. Links are made only at the start. */
    Set<Identity> moved(DirectoryChange change) {
        Directory directory = homes.directory();
        DirectoryChange local = local(change, Set.of());
        return Stream.concat(
                        local.users().stream()
                                .filter(user -> directory.user(user.id()).isPresent()
                                        ? !homes.ofUser(user).equals(homes.ofUser(user.id()))
                                        : !homes.ofUser(user).stream().allMatch(servers::contains))
                                .map(User::id),
                        local.groups().stream()
                                .filter(group -> directory.group(group.id()).isPresent()
                                        ? !homes.ofGroup(group).equals(homes.ofGroup(group.id()))
                                        : !homes.ofGroup(group).stream().allMatch(owners::contains))
                                .map(Group::id))
                .collect(Collectors.toSet());
    }

    /** How the participating function sends to clients, or to other servers. */
    static SipClient towards(
            Anchor.Side side, Settings settings, SipClient sip, Anchor.Plane media, Mailboxes mailboxes) {
        return settings.get(Keys.PEER_RELAY_MEDIA) ? new AnchoringClient(sip, media, mailboxes, side) : sip;
    }

    Peers peers() {
        return peers;
    }

    /** Those that the controlling function takes up. The others are a copy of what other servers own. */
    List<Affiliation> owned(List<Affiliation> stored) {
        return stored.stream()
                .filter(affiliation -> homes.owns(affiliation.group()))
                .toList();
    }

    /** What the participating function takes up of its stored state. */
    <T> List<T> served(List<T> stored, Function<T, Identity> user) {
        return stored.stream().filter(item -> homes.serves(user.apply(item))).toList();
    }

    /** Those of the functions that this server has. */
    List<FunctionServlet> servlets(FunctionServlet controlling, FunctionServlet participating) {
        return switch (homes.role()) {
            case BOTH -> List.of(controlling, participating);
            case PARTICIPATING -> List.of(participating);
            case CONTROLLING -> List.of(controlling);
        };
    }
}
