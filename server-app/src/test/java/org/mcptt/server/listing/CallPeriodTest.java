package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.MalformedException;

class CallPeriodTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-31",
                "2026-01-31T00:00:00Z",
                "2026-01-31t00:00:00.000z",
                "2026-01-31T02:00+02:00",
                "2026-01-31T02:00:00 02:00"
            })
    void aTimeMayBeWrittenInManyWays(String text) {
        assertThat(CallPeriod.of(text, "")).isEqualTo(new CallPeriod(Instant.parse("2026-01-31T00:00:00Z"), null));
    }

    @Test
    void whatCannotBeMeantIsNamed() {
        assertThatThrownBy(() -> CallPeriod.of(null, "2026-01-31T03:00:00"))
                .hasMessageStartingWith("to must be a time such as");
        assertThatThrownBy(() -> CallPeriod.of("2026-02-01", "2026-01-31"))
                .hasMessage("from must not be later than to");
    }

    @Test
    void aDamagedTimeIsReadOrRefusedAndNothingElse() {
        Random random = new Random(3339);
        String letters = "0123456789+-:.TZ x";
        int refused = 0;
        for (int round = 0; round < 3000; round++) {
            StringBuilder text =
                    new StringBuilder("2026-01-31T02:00:00.5+02:00".substring(0, random.nextBoolean() ? 10 : 27));
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(2), String.valueOf(letters.charAt(random.nextInt(letters.length()))));
            try {
                assertThat(CallPeriod.of(text.toString(), null).from()).isNotNull();
            } catch (MalformedException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 2999);
    }
}
