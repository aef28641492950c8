package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.mcptt.domain.store.SharingStore;
import org.mcptt.media.SessionPlane;
import org.mcptt.media.negotiation.Codecs;
import org.mcptt.media.negotiation.PeerTerms;
import org.mcptt.media.negotiation.SessionNegotiation;
import org.mcptt.media.negotiation.StreamReader;
import org.mcptt.media.preestablished.SessionMedia;
import org.mcptt.media.preestablished.SessionPorts;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.ice.IceCredentials;
import org.mcptt.protocol.sdp.SessionDescription;

/** The media of pre-established sessions: real negotiation, and ports that note what they are given. */
final class FakeSessions implements SessionPlane, SharingStore {
    final List<Ports> open = new ArrayList<>();
    private final Map<Identity, List<Registered>> stored = new HashMap<>();

    @Override
    public SessionMedia openSession(SessionDescription offer, Consumer<McpcMessage> listener) {
        SessionNegotiation negotiation = new SessionNegotiation(
                new Codecs(List.of("AMR-WB", "PCMU")),
                new StreamReader(InetAddress.getLoopbackAddress()),
                255,
                20_000,
                1,
                offer);
        Ports ports = new Ports(listener);
        open.add(ports);
        return new SessionMedia(negotiation, ports);
    }

    @Override
    public List<Registered> load() {
        return stored.values().stream().flatMap(List::stream).toList();
    }

    @Override
    public CompletionStage<Void> save(Identity publicIdentity, List<Registered> registrations) {
        stored.put(publicIdentity, registrations);
        return CompletableFuture.allOf();
    }

    final class Ports implements SessionPorts {
        final Consumer<McpcMessage> server;
        final List<McpcMessage> sent = new ArrayList<>();
        PeerTerms client;
        Link link;

        Ports(Consumer<McpcMessage> server) {
            this.server = server;
        }

        @Override
        public int speechPort() {
            return 20_000;
        }

        @Override
        public long ssrc() {
            return 1;
        }

        @Override
        public void use(PeerTerms terms, Optional<IceCredentials> ice, boolean controlLine) {
            client = terms;
        }

        @Override
        public void send(McpcMessage message) {
            assertThat(open).as("open ports").contains(this);
            sent.add(message);
        }

        @Override
        public Link link(Optional<InetSocketAddress> callSpeech) {
            assertThat(link).as("the link of the last call").isNull();
            link = new Link() {
                @Override
                public int speechPort() {
                    return 20_000;
                }

                @Override
                public List<String> attributes() {
                    return List.of();
                }

                @Override
                public void use(PeerTerms call) {}

                @Override
                public void open() {}

                @Override
                public void close() {
                    assertThat(link).isSameAs(this);
                    link = null;
                }
            };
            return link;
        }

        @Override
        public void close() {
            assertThat(link).as("the link of a call that goes on").isNull();
            open.remove(this);
        }
    }
}
