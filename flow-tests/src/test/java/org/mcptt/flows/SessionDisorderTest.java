package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.SipHeaders;

/** Two clients with pre-established sessions, and a third without, do anything in any order. */
class SessionDisorderTest extends SessionUsers {
    /** The fakes object to a second answer, to two calls on one session's ports, and to ports that are used once closed. */
    @Property(seed = "1", tries = 400)
    void whateverHappensInWhateverOrderEveryRequestIsAnsweredAndNothingIsLeft(@ForAll long seed) {
        new SessionDisorderTest().stir(new Random(seed));
    }

    private void stir(Random random) {
        Identity group =
                network.group("fire", GroupType.PREARRANGED, alice, bob, carol).provision();
        Stream.of(alice, bob, carol).forEach(radio -> radio.affiliate(group));
        List<SessionClient> sessions = new ArrayList<>(List.of(sessionOf(alice), sessionOf(bob)));
        List<Exchange> refers = new ArrayList<>();
        List<Dialog> calls = new ArrayList<>();
        List<Update.Reply> replies = new ArrayList<>();
        int reinvites = 0;
        for (int step = 0; step < 60; step++) {
            SessionClient session = sessions.get(random.nextInt(sessions.size()));
            Radio other = session.radio == alice ? bob : alice;
            McpttInfo urgency = random.nextInt(3) == 0 ? EMERGENCY : PRIVATE;
            int status = List.of(200, 200, 200, 481, 486, 488).get(random.nextInt(6));
            Optional<Dialog> dialog = anyOf(
                    Stream.concat(calls.stream(), network.invitations.stream()).filter(each -> !each.over), random);
            switch (random.nextInt(14)) {
                case 0 -> refers.add(session.refer(other.user, urgency));
                case 1 -> refers.add(session.refer(group, McpttInfo.EMPTY));
                case 2 -> refers.add(session.leave());
                case 3 ->
                    calls.add(invite(carol, session.radio)
                            .with("Answer-Mode", random.nextBoolean() ? "Manual" : "Auto")
                            .with(Parameter.EMERGENCY_IND, random.nextBoolean())
                            .send());
                case 4 -> calls.add(carol.call(group));
                case 5, 6 -> session.acknowledge(random.nextInt(5) == 0 ? 1 : 0);
                case 7 -> Optional.ofNullable(session.extras.offers.peek()).ifPresent(offer -> session.answer(status));
                case 8 ->
                    dialog.filter(each -> each.invitation != null && each.acceptance == null)
                            .ifPresent(each -> answer(each, status));
                case 9 ->
                    dialog.filter(each -> each.invitation == null || each.acceptance != null)
                            .ifPresent(Dialog::hangUp);
                case 10 ->
                    Stream.concat(Stream.of(session.dialog), dialog.stream())
                            .filter(each -> !each.changes.isEmpty())
                            .forEach(each -> SessionClient.reply(each, status));
                case 11 -> {
                    reinvites++;
                    session.dialog.server.update(
                            new Update(SessionClient.SDP, urgency, SipHeaders.EMPTY), replies::add);
                }
                case 12 -> network.advance(random.nextInt(5));
                default -> {
                    if (random.nextInt(3) == 0) {
                        session.dialog.hangUp();
                        sessions.add(sessionOf(session.radio));
                    }
                }
            }
        }

        Stream.of(alice, bob, carol).forEach(Radio::logOff);
        for (SessionClient session : sessions) {
            while (!session.extras.offers.isEmpty()) {
                session.answer(481);
            }
        }
        network.advance(120);
        assertThat(refers).noneMatch(refer -> refer.outcome().equals("pending"));
        assertThat(replies).hasSize(reinvites);
        assertThat(Stream.of(
                                calls,
                                network.invitations,
                                sessions.stream().map(session -> session.dialog).toList())
                        .flatMap(List::stream))
                .allMatch(dialog -> dialog.over);
        assertThat(network.sessions.open).isEmpty();
        assertThat(network.media.open).isEmpty();
        assertThat(states()).isEmpty();
        assertThat(network.gauge("mcptt.session.identities")).isZero();
        assertThat(network.clock.timers()).isZero();
    }

    private static void answer(Dialog invited, int status) {
        if (status == 200) {
            invited.acceptance = new Acceptance(SessionClient.SDP, null, null, McpttInfo.EMPTY, List.of());
            invited.answer();
        } else {
            invited.decline(Refusal.of(status));
        }
    }

    private static <T> Optional<T> anyOf(Stream<T> candidates, Random random) {
        List<T> all = candidates.toList();
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(random.nextInt(all.size())));
    }
}
