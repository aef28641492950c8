package org.mcptt.protocol.info;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.testing.ReferenceFiles;
import org.mcptt.testing.Schema;

/** Holds the parameters to the text of TS 24.379 F.1.3 and to the schema. */
class ParameterTest {
    private static final Map<String, Parameter<?>> BY_NAME =
            Parameter.all().stream().collect(Collectors.toMap(Parameter::toString, parameter -> parameter));

    static List<Parameter<?>> parameters() {
        return Parameter.all();
    }

    @ParameterizedTest
    @MethodSource("parameters")
    void eachValueIsWrittenToTheSchemaAndReadsBack(Parameter<?> parameter) throws IOException {
        // Under anyExt, an element that the schema does not know would be valid.
        assertThat(schema()).contains("<xs:element name=\"" + parameter + "\"");
        assertThat(Samples.bodies(parameter)).isNotEmpty().allSatisfy(info -> {
            byte[] document = info.toPart().content();
            assertThat(McpttInfo.parse(document)).isEqualTo(info);
            assertThat(Schema.MCPTT_INFO.violations(document)).isEmpty();
        });
    }

    @Test
    void everyElementOfTheClauseIsAParameter() throws IOException {
        Set<String> names = found("<([\\w-]+)>", semantics().replace("<urgency indication>", "<urgency-ind>"));

        assertThat(Stream.concat(
                        names.stream()
                                .filter(name -> !name.matches("mcptt-Params|mcpttinfo|anyExt|on-network-required")),
                        Stream.of("multiple-devices-ind")))
                .containsExactlyInAnyOrderElementsOf(BY_NAME.keySet());
    }

    @Test
    void everyValueOfTheClauseBelongsToItsElement() throws IOException {
        // An item starts with its element, and its values follow on the same line or on lines that set it.
        Pattern item = Pattern.compile("\\w+\\)\\s+(?:the|an?) ?<([\\w -]+)>.*");
        String element = "";
        int checked = 0;
        for (String line : semantics().lines().toList()) {
            if (item.matcher(line).matches()) {
                element = item.matcher(line).replaceFirst("$1").replace("urgency indication", "urgency-ind");
            } else if (line.matches(".*\\t(a value of|set to( a)?( value of)?) \".*")) {
                Set<String> values = found("\"([^\"]+)\"", line);
                assertThat(valuesOf(element)).as(line).containsAll(values);
                checked += values.size();
            }
        }
        assertThat(checked).isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({
        "ambient-listening-type,ambientListeningType",
        "release-reason,releaseReasonType",
        "request-type,requestTypeType",
        "response-type,responseTypeType",
        "urgency-ind,urgency-ind",
        "selected-group-change-outcome,selectedGroupChangeOutcomeType",
        "remotely-initiated-call-outcome,remotelyInitiatedCallOutcomeType",
        "transfer-call-outcome,transferCallOutcomeType"
    })
    void anEnumerationHasTheValuesOfTheSchema(String element, String type) throws IOException {
        String from = schema().substring(schema().indexOf("name=\"" + type + "\">"));

        assertThat(valuesOf(element))
                .containsExactlyInAnyOrderElementsOf(
                        found("value=\"([^\"]+)\"", from.substring(0, from.indexOf("</xs:restriction>"))));
    }

    /** The schema lets any of the three stand in any element. */
    @ParameterizedTest
    @CsvSource({"mcpttURI,8", "mcpttString,2", "mcpttBoolean,5"})
    void aValueIsWrappedAsTheClauseSays(String wrapper, int elements) throws IOException {
        String rule = clause().lines()
                .filter(line -> line.contains("then the <" + wrapper + ">"))
                .findFirst()
                .orElseThrow();

        assertThat(found("<([\\w-]+)>", rule.substring(0, rule.indexOf("then the"))))
                .hasSize(elements)
                .allSatisfy(element -> assertThat(Samples.everything().toPart().text())
                        .contains("<" + element + " type=\"Normal\"><" + wrapper + ">"));
    }

    private static List<String> valuesOf(String element) {
        return Stream.ofNullable(BY_NAME.get(element))
                .flatMap(parameter -> Samples.of(parameter).stream())
                .map(Object::toString)
                .toList();
    }

    private static Set<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toSet());
    }

    private static String schema() throws IOException {
        return Files.readString(ReferenceFiles.path("spec/xsd/mcpttinfo-24379-v18.13.xsd"));
    }

    private static String clause() throws IOException {
        String text = Files.readString(ReferenceFiles.path("spec/ts24379/000_2fbb9d3430bb0211.txt"));
        return text.substring(text.indexOf("F.1.3"));
    }

    /** The part of the clause that says what each element means. */
    private static String semantics() throws IOException {
        return clause().substring(clause().lastIndexOf("If the <mcpttinfo> contains"));
    }
}
