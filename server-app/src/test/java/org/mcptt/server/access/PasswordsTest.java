package org.mcptt.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PasswordsTest {
    private final Passwords passwords = new Passwords();

    @Test
    void aHashOfTheReferenceImplementationIsRead() {
        String hash = "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4";

        assertThat(passwords.matches("password", hash, false)).isTrue();
        assertThat(passwords.matches("Password", hash, false)).isFalse();
    }

    @Test
    void aHashHasItsOwnSaltAndTakesEitherFormOfAnAccent() {
        String hash = passwords.hash("caf\u00e9 au lait, please");

        assertThat(hash)
                .startsWith("$argon2id$v=19$m=19456,t=2,p=1$")
                .isNotEqualTo(passwords.hash("caf\u00e9 au lait, please"));
        assertThat(passwords.matches("cafe\u0301 au lait, please", hash, false)).isTrue();
    }

    @Property(seed = "1", tries = 200)
    void aDamagedHashMatchesNothing(@ForAll @IntRange(max = 90) int at, @ForAll("damage") String damage) {
        Passwords cheap = new Passwords(8, 1);
        String hash = cheap.hash("correct horse battery");

        assertThat(cheap.matches(
                        "correct horse battery", hash.substring(0, at) + damage + hash.substring(at + 1), false))
                .isFalse();
    }

    @Provide
    Arbitrary<String> damage() {
        return Arbitraries.of("$$", "==", "999999", "\n");
    }

    @Test
    void strangersHaveFewPlacesAndCannotTakeThoseOfTheKnown() throws InterruptedException {
        Semaphore finish = new Semaphore(0);
        BlockingQueue<String> outcomes = new LinkedBlockingQueue<>();
        Consumer<Boolean> begin = known -> new Thread(() -> {
                    try {
                        outcomes.add(passwords.inTurn(known, () -> {
                            finish.acquireUninterruptibly();
                            return known ? "known" : "stranger";
                        }));
                    } catch (TryLaterException e) {
                        outcomes.add("refused");
                    }
                })
                .start();

        IntStream.rangeClosed(0, Passwords.STRANGERS_AT_ONCE).forEach(i -> begin.accept(false));
        assertThat(outcomes.poll(1, TimeUnit.MINUTES)).isEqualTo("refused");
        begin.accept(true);
        finish.release(Passwords.STRANGERS_AT_ONCE + 1);

        List<String> rest = new ArrayList<>();
        for (int i = 0; i <= Passwords.STRANGERS_AT_ONCE; i++) {
            rest.add(outcomes.poll(1, TimeUnit.MINUTES));
        }
        assertThat(rest).containsOnly("stranger", "known").containsOnlyOnce("known");
    }
}
