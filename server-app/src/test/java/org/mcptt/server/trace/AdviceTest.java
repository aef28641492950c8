package org.mcptt.server.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.floor.RejectCause;
import org.mcptt.testing.ReferenceFiles;

class AdviceTest {
    private static final Path ROOT = ReferenceFiles.projectRoot();

    @ParameterizedTest
    @EnumSource(WarningCode.class)
    void everyWarningHasAdviceOfItsOwn(WarningCode code) {
        assertThat(Advice.on(Event.of("request-refused").refusal(code.refusal()))
                        .remedy())
                .isEqualTo(Advice.BOOK
                        .requiredAt("/warnings/" + code.code() + "/remedy")
                        .asText());
    }

    @Test
    void everyFloorCauseHasAdviceOfItsOwn() throws IllegalAccessException {
        assertThat(RejectCause.class.getFields()).isNotEmpty();
        for (Field field : RejectCause.class.getFields()) {
            int code = ((RejectCause) field.get(null)).code();
            String kind = field.getName().startsWith("DENY") ? "floor-denied" : "floor-revoked";
            assertThat(Advice.on(Event.of(kind).with("code", code)).cause())
                    .as(field.getName())
                    .startsWith(Advice.BOOK
                            .requiredAt("/" + kind + "/" + code + "/cause")
                            .asText()
                            .substring(0, 20));
        }
    }

    @Test
    void theMostParticularAdviceIsGiven() {
        Event refused = Event.of("request-refused");
        assertThat(Advice.on(refused.refusal(Refusal.notAllowed("the group not allowing emergency-call"))))
                .isEqualTo(new Advice(
                        "The group lacks a permission (100 function not allowed due to the group not allowing emergency-call).",
                        "Add the permission that is named to the group's allow list."));
        assertThat(Advice.on(refused.refusal(Refusal.draining())).cause()).contains("draining");
        assertThat(Advice.on(refused.refusal(Refusal.of(699))).cause())
                .isEqualTo("The request was refused (status 699).");
        assertThat(Advice.on(Event.of("invitation-failed").refusal(Refusal.of(403)))
                        .cause())
                .startsWith("The radio, or the core");
    }

    @Test
    void everyPhraseIsOneThatTheServerSays() throws IOException {
        StringBuilder sources = new StringBuilder();
        for (String module : List.of(
                "protocol", "security", "sip", "media", "participating-function", "controlling-function", "cluster")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(module + "/src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    sources.append(Files.readString(file));
                }
            }
        }
        assertThat(Advice.BOOK.required("phrases").properties())
                .extracting(Map.Entry::getKey)
                .isNotEmpty()
                .allMatch(phrase -> sources.indexOf(phrase) >= 0);
    }

    @Test
    void everyKeyThatARemedyNamesIsDocumented() throws IOException {
        String documented = Files.readString(ROOT.resolve("docs/provisioning.md"))
                + Files.readString(ROOT.resolve("docs/configuration.md"));
        Set<String> plainWords = Set.of("case-sensitive", "poc-settings", "sip.md", "log-on", "pre-established");
        assertThat(Pattern.compile("(?<![\\w-])[a-z]+(?:[.-][a-z][a-z\\d]*)+")
                        .matcher(String.join(" ", Advice.BOOK.findValuesAsText("remedy")))
                        .results()
                        .map(MatchResult::group))
                .contains("max-calls", "floor.t2")
                .allMatch(key -> plainWords.contains(key) || documented.contains("`" + key + "`"));
    }
}
