package org.mcptt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReplicaTest {
    private final ManualMap map = new ManualMap();
    private final Replica<Integer> replica = new Replica<>(map, Integer.class);
    private final List<Optional<Integer>> followed = new ArrayList<>();

    private void follow() {
        replica.follow(key -> followed.add(replica.get(key)));
    }

    @Test
    void theWritesOfAKeyGoOneAtATimeAndTheLastWins() {
        follow();
        Stream.of(1, 2, 3).forEach(value -> replica.put("k", Optional.of(value)));
        assertThat(map.underWay()).isOne();
        assertThat(replica.get("k")).contains(3);

        map.land().run();
        map.land().run();

        assertThat(map.underWay()).isZero();
        assertThat(map.entries).containsEntry("k", "3");
        assertThat(followed).as("its own writes").isEmpty();
    }

    @Test
    void aNodeThatStartsHearsOfWhatWasRemovedToo() {
        replica.put("k", Optional.empty());
        map.land().run();

        follow();

        assertThat(followed).singleElement().isEqualTo(Optional.empty());
        assertThat(replica.all()).isEmpty();
    }

    @Test
    void anotherNodesWriteThatLandsJustBehindItsOwnIsFollowed() {
        follow();
        replica.put("k", Optional.of(1));
        Runnable confirmation = map.land();

        map.writeElsewhere("k", "2");
        confirmation.run();

        assertThat(followed).last().isEqualTo(Optional.of(2));
    }

    @Test
    void aFollowerCanHearAgainOfWhatItPassedOver() {
        follow();
        map.writeElsewhere("new user", "1");
        map.writeElsewhere("other", "2");
        followed.clear();

        replica.repeat("new user"::equals);

        assertThat(followed).containsExactly(Optional.of(1));
    }
}
