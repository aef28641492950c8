package org.mcptt.domain.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.WarningCode;

class EventTest {
    private static final Pattern PAIR = Pattern.compile("([a-z-]+)=([^ \"=\\\\]+|\"(?:[^\"\\\\]|\\\\.)*+\")(?: |$)");

    @Test
    void theLineHasKindCallUserAndGroupFirstAndNothingEmpty() {
        Event event = Event.of("invitation-failed")
                .with("client", null)
                .with("actor", "")
                .refusal(WarningCode.NOT_AFFILIATED.refusal())
                .group(Identity.of("sip:fire@x"))
                .user(Identity.of("sip:alice@x"))
                .call("1");

        assertThat(event)
                .hasToString(
                        "event=invitation-failed call=1 user=sip:alice@x group=sip:fire@x status=403 warning=120 cause=\"120 user is not affiliated to this group\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "=1+1|\"=1+1\"",
                "<img src=x onerror=alert(1)>|\"<img src=x onerror=alert(1)>\"",
                "a\" user=\"b|\"a\\\" user=\\\"b\"",
                "a\u001b[2Jb|\"a\\u001b[2Jb\"",
                "a\u202eb|\"a\\u202eb\""
            })
    void textIsQuoted(String text, String logged) {
        assertThat(Event.of("changed").with("actor", text)).hasToString("event=changed actor=" + logged);
    }

    @Property(seed = "7")
    void noValueMakesAnotherKeyOrLine(@ForAll("values") String text) {
        String line =
                Event.of("changed").with("actor", text).with("action", "x").toString();

        assertThat(line).doesNotContainPattern("\\R");
        assertThat(PAIR.matcher(line).results().map(pair -> pair.group(1))).containsExactly("event", "actor", "action");
    }

    @Provide
    Arbitrary<String> values() {
        return Arbitraries.strings()
                .withChars("a =\"\\\n\r\u0085\u2028é")
                .ofMinLength(1)
                .ofMaxLength(20);
    }

    @Test
    void aListenerThatFailsDisturbsNobodyAndOneThatIsClosedHearsNoMore() throws Exception {
        List<String> heard = new ArrayList<>();
        try (AutoCloseable broken = Event.listen(event -> {
                    throw new IllegalStateException("as intended");
                });
                AutoCloseable sound = Event.listen(event -> heard.add(event.kind()))) {
            Event.of("first").publish();
        }
        Event.of("second").publish();

        assertThat(heard).containsExactly("first");
    }
}
