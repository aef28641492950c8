package org.mcptt.server;

import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.NetUtil;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.User;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.server.trace.RefusalListing;
import org.mcptt.server.trace.Senders;
import org.mcptt.server.trace.TraceListing;
import org.mcptt.server.trace.Tracer;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.sip.peer.Peers;

/** Makes what records traces and refusals, and what their routes need. */
@Dependent
public class TraceWiring {
    @Produces
    @Singleton
    static Tracer tracer(
            Settings settings,
            Directory directory,
            ParticipatingServer participating,
            Roles roles,
            Everywhere everywhere,
            MeterRegistry metrics,
            Parts parts) {
        Peers peers = roles.peers();
        Senders senders = new Senders(
                participating::sendersOf,
                request -> peers.isControlling(request) || peers.isParticipating(request),
                id -> directory.user(id).isPresent(),
                Options.identities(settings));
        return parts.add(new Tracer(
                (long) settings.get(Keys.TRACE_MEMORY) << 20,
                senders,
                id -> directory.group(id).isPresent(),
                everywhere,
                InstantSource.system(),
                metrics));
    }

    @Produces
    @Singleton
    static TraceListing traces(Settings settings, Directory directory, Tracer tracer, Everywhere everywhere) {
        return new TraceListing(
                tracer,
                everywhere,
                NetUtil.toSocketAddressString(settings.get(Keys.SIP_HOST), settings.get(Keys.SIP_PORT)),
                id -> directory.user(id).map(User::name));
    }

    @Produces
    @Singleton
    static RefusalListing refusals(Tracer tracer, Everywhere everywhere) {
        return new RefusalListing(tracer, everywhere);
    }

    /** The listings are made now, because another node may ask before any route here does. */
    static void start(@Observes Starting starting, Tracer tracer, TraceListing traces, RefusalListing refusals) {
        tracer.start();
    }
}
