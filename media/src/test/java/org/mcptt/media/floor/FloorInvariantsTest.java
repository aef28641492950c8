package org.mcptt.media.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.floor.FloorFixture.BROADCAST;
import static org.mcptt.media.floor.FloorFixture.CANNOT_QUEUE;
import static org.mcptt.media.floor.FloorFixture.CUT_IN;
import static org.mcptt.media.floor.FloorFixture.GROUP;
import static org.mcptt.media.floor.FloorFixture.LISTENS;
import static org.mcptt.media.floor.FloorFixture.QUEUES;
import static org.mcptt.media.floor.FloorFixture.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mcptt.media.floor.FloorFixture.Radio;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;

class FloorInvariantsTest {
    private static final List<FloorTerms> TERMS = List.of(QUEUES, QUEUES, CANNOT_QUEUE, LISTENS);

    @Property(seed = "1")
    void whateverHappensOneTalksAtMostAndNothingOutlivesTheCall(
            @ForAll long seed, @ForAll boolean acknowledgements, @ForAll boolean windDown) {
        Random random = new Random(seed);
        FloorFixture floor =
                new FloorFixture(pick(random, List.of(GROUP, GROUP, BROADCAST, CUT_IN)), options(2, acknowledgements));
        List<Radio> present = new ArrayList<>(
                List.of(floor.arrive("first", QUEUES, true, pick(random, List.of(ImplicitRequest.values())))));
        for (int step = 0; step < 200; step++) {
            act(floor, present, random);
            List<Radio> holders = floor.radios.stream()
                    .filter(radio -> radio.participant.holdsFloor())
                    .toList();
            assertThat(holders).allMatch(radio -> radio.participant.terms().mayTalk());
            assertThat(holders.stream().map(radio -> radio.participant.id()).toList())
                    .isEqualTo(floor.talker.stream().toList());
            floor.radios.forEach(radio -> radio.messages.forEach(FloorPackets::write));
            floor.settle();
        }
        if (windDown) {
            floor.pass(60);
            assertThat(floor.server.state()).isEqualTo(GeneralState.FLOOR_IDLE);
            assertThat(present)
                    .allMatch(radio -> radio.participant.state() == ParticipantState.NOT_PERMITTED_AND_FLOOR_IDLE);
            floor.settle();
        }
        floor.server.close();
        floor.radios.forEach(radio -> radio.participant.media());
        floor.radios.forEach(radio -> radio.participant.leave());
        assertThat(floor.clock.timers()).isZero();
        assertThat(floor.radios).allMatch(radio -> radio.heard().isEmpty());
    }

    private static void act(FloorFixture floor, List<Radio> present, Random random) {
        Radio radio = pick(random, present);
        switch (random.nextInt(12)) {
            case 0, 1, 2 -> radio.request(pick(random, List.of(0, 5, 200, 255)));
            case 3 -> radio.release();
            case 4, 5 -> assertThat(radio.participant.media()).isEqualTo(radio.participant.holdsFloor());
            case 6 -> floor.pass(random.nextDouble(5));
            case 7 -> radio.participant.renegotiate(pick(random, TERMS));
            case 8 -> radio.participant.remind();
            case 9 -> radio.acknowledge(pick(random, List.of(FloorMessageType.values())));
            default -> {
                if (present.size() < 5) {
                    present.add(floor.arrive(
                            "radio" + floor.radios.size(),
                            pick(random, TERMS),
                            false,
                            pick(random, List.of(ImplicitRequest.NONE, ImplicitRequest.ACCEPTED))));
                } else {
                    present.remove(radio);
                    radio.participant.leave();
                }
            }
        }
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
