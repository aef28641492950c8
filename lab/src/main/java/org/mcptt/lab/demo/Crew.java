package org.mcptt.lab.demo;

import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.lab.Lab;
import org.mcptt.lab.media.Frame;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.PreEstablishedSession;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.Subscription;
import org.mcptt.lab.server.Target;
import org.mcptt.lab.sip.Transport;
import org.mcptt.lab.trace.Ladder;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.settings.AnswerMode;

/** The demo's script: three radios, four calls, an emergency, and a check of everything that each of them heard. */
final class Crew {
    static final Identity FIRE = id("fire-1");
    static final Identity STATION = id("station");

    /** One second of speech. */
    static final int BURST_FRAMES = 50;

    private final Lab lab;
    private final PrintStream out;
    private final Radio alice;
    private final Radio bob;
    private final Radio carol;

    Crew(Lab lab, PrintStream out) {
        this.lab = lab;
        this.out = out;
        this.alice = lab.radio(RadioOptions.of(id("alice")).sharingResources());
        this.bob = lab.radio(RadioOptions.of(id("bob")).sharingResources());
        this.carol = lab.radio(RadioOptions.of(id("carol")).over(Transport.TCP));
    }

    /** Throws {@link LabException} at the first thing that is not as it should be. */
    void play() {
        scene("Alice logs on and affiliates", () -> alice.logOn().affiliate(FIRE, STATION));
        bob.logOn().affiliate(FIRE, STATION);
        carol.logOn().affiliate(FIRE, STATION);
        out.println("Bob and Carol have done the same, Carol over TCP.");
        scene("A prearranged call: Alice talks, while Bob waits in the queue", this::prearrangedCall);
        scene("A chat call: Bob and Carol drop in, and Carol talks", this::chatCall);
        scene("A private call: Carol rings Bob, who answers, and both talk at once", this::privateCall);
        scene("""
                A call on pre-established sessions: Alice and Bob have set up their media beforehand
                Her REFER starts the call, and Connect brings Bob in with no SIP at all. Carol is invited as before.""", this::preEstablishedCall);
        emergency();
        if (!lab.failures().isEmpty()) {
            throw new LabException(
                    "a radio could not use what the server sent", lab.failures().get(0));
        }
    }

    private void prearrangedCall() {
        Call byAlice = alice.call(FIRE);
        Call byBob = bob.awaitCall();
        Call byCarol = carol.awaitCall();
        byAlice.floor().await(FloorMessageType.GRANTED);
        byBob.floor().awaitTakenBy(alice.user());
        byCarol.floor().awaitTakenBy(alice.user());
        byBob.floor().press();
        byBob.floor().await(FloorMessageType.QUEUE_POSITION_INFO);
        List<Frame> first = byAlice.voice().talk(BURST_FRAMES);
        byBob.voice().awaitEndOf(first);
        byCarol.voice().awaitEndOf(first);

        byAlice.floor().release();
        byBob.floor().await(FloorMessageType.GRANTED);
        byAlice.floor().awaitTakenBy(bob.user());
        byCarol.floor().awaitTakenBy(bob.user());
        List<Frame> second = byBob.voice().talk(BURST_FRAMES);
        byAlice.voice().awaitEndOf(second);
        byCarol.voice().awaitEndOf(second);
        byBob.floor().release();
        Stream.of(byAlice, byBob, byCarol).forEach(call -> call.floor().await(FloorMessageType.IDLE));

        Subscription participants = alice.watch(byAlice);
        participants.awaitParticipants(alice.user(), bob.user(), carol.user());
        byCarol.leave();
        participants.awaitParticipants(alice.user(), bob.user());
        participants.end();
        byAlice.leave();
        byBob.awaitEnd();

        requireHeard("Alice", byAlice, second);
        requireHeard("Bob", byBob, first);
        requireHeard(
                "Carol", byCarol, Stream.concat(first.stream(), second.stream()).toList());
    }

    private void chatCall() {
        Call byBob = bob.join(STATION);
        Call byCarol = carol.join(STATION);
        byCarol.floor().await(FloorMessageType.IDLE);
        byCarol.floor().take();
        byBob.floor().awaitTakenBy(carol.user());
        List<Frame> said = byCarol.voice().talk(BURST_FRAMES);
        byBob.voice().awaitEndOf(said);
        byCarol.floor().release();
        Stream.of(byBob, byCarol).forEach(call -> call.floor().await(FloorMessageType.IDLE));
        byCarol.leave();
        byBob.leave();

        requireHeard("Bob", byBob, said);
        requireHeard("Carol", byCarol, List.of());
    }

    private void privateCall() {
        OutgoingCall byCarol =
                carol.dial(carol.privately().call(bob.user(), AnswerMode.MANUAL), Key.UP, Streams.FULL_DUPLEX);
        byCarol.responses().await("ringing", response -> response.status() == 180);
        Call byBob = bob.awaitCall().answer();
        byCarol.requireAnswered();
        CompletableFuture<List<Frame>> reply =
                CompletableFuture.supplyAsync(() -> byBob.voice().talk(BURST_FRAMES));
        List<Frame> said = byCarol.voice().talk(BURST_FRAMES);
        byBob.voice().awaitEndOf(said);
        byCarol.voice().awaitEndOf(reply.join());
        byCarol.leave();
        byBob.awaitEnd();
        requireHeard("Bob", byBob, said);
        requireHeard("Carol", byCarol, reply.join());
    }

    private void preEstablishedCall() {
        List<PreEstablishedSession> sessions = List.of(alice.preEstablish(Key.PRESSED), bob.preEstablish(Key.PRESSED));
        Call byAlice = sessions.get(0).call(FIRE);
        Call byBob = sessions.get(1).awaitCall();
        Call byCarol = carol.awaitCall();
        byAlice.floor().await(FloorMessageType.GRANTED);
        Stream.of(byBob, byCarol).forEach(call -> call.floor().awaitTakenBy(alice.user()));
        List<Frame> said = byAlice.voice().talk(BURST_FRAMES);
        Stream.of(byBob, byCarol).forEach(call -> call.voice().awaitEndOf(said));
        byAlice.floor().release();
        Stream.of(byAlice, byBob, byCarol).forEach(call -> call.floor().await(FloorMessageType.IDLE));
        byCarol.leave();
        byAlice.leave();
        byBob.awaitEnd();
        sessions.forEach(session -> session.dialog().leave());
        requireHeard("Bob", byBob, said);
        requireHeard("Carol", byCarol, said);
    }

    private void emergency() {
        Rescue rescue = new Rescue(alice, bob, carol);
        out.println("Bob has called fire-1. Alice listens; Carol has hung up, but is still affiliated.");
        scene("""
                An emergency: Alice presses her emergency button while Bob talks
                Her re-INVITE raises the call's priority and sends an alert with her position. Bob loses the floor to
                her and learns why by a re-INVITE. Carol, outside the call, learns it by a MESSAGE.""", rescue::callForHelp);
        scene(
                "Alice is safe: she cancels the emergency and her alert, and the call is a normal one again",
                rescue::standDown);
    }

    /** The ladder is printed even if the scene fails, for then it is most needed. */
    private void scene(String title, Runnable script) {
        out.println();
        out.println(title);
        int start = lab.trace().mark();
        try {
            script.run();
        } finally {
            out.println();
            out.println(Ladder.of(lab.trace().since(start)));
        }
    }

    static void requireHeard(String name, Call call, List<Frame> said) {
        List<Frame> heard = call.voice().heard();
        if (!heard.equals(said)) {
            throw new LabException(name + " heard " + heard.size() + " frames, which are not the " + said.size()
                    + " that the others said");
        }
    }

    private static Identity id(String name) {
        return Identity.of("sip:" + name + "@" + Target.DEFAULT_DOMAIN);
    }
}
