package org.mcptt.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @TempDir
    Path folder;

    private static Settings set(String... assignments) {
        return SettingsSources.load(List.of(assignments), Map.of(), null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "15", "mcpttp.", ".15", "a.b.c", "mcpttp.15,ets.0", "mcpttp. 15", "mcpttp.15;x", "é.1"})
    void aResourcePriorityMustBeOneRValue(String value) {
        assertThatThrownBy(() -> set("emergency.resource-priority=" + value))
                .hasMessageEndingWith("expected a namespace, a dot and a priority, such as mcpttp.15");
    }

    @Test
    void minutesThatWereMeantAsMonthsDoNotEraseTheAuditTrail() {
        assertThatThrownBy(() -> set("emergency.audit-retention=24m"))
                .hasMessageEndingWith("expected a duration from 1d to 36500d");
    }

    @Test
    void theResourcePrioritiesMustDifferInMoreThanCase() {
        assertThatThrownBy(() -> set("emergency.normal-resource-priority=MCPTTP.15"))
                .hasMessage("emergency.resource-priority and emergency.normal-resource-priority are both mcpttp.15");
    }

    @Test
    void commandLineBeatsEnvironmentWhichBeatsFileWhichBeatsDefault() throws IOException {
        Path file = Files.writeString(folder.resolve("a.yaml"), "sip.port: 1\nhttp.port: 2\nfloor.c7: 3\n");

        Settings settings = SettingsSources.load(
                List.of("sip.port=20", "sip.port=21"), Map.of("MCPTT_SIP_PORT", "11", "MCPTT_HTTP_PORT", "12"), file);

        assertThat(Stream.of(Keys.SIP_PORT, Keys.HTTP_PORT, Keys.FLOOR_C7, Keys.FLOOR_C20)
                        .map(settings::get))
                .containsExactly(21, 12, 3, 3);
    }

    @Test
    void defaultsFollowTheKeysThatTheyName() {
        Settings settings = set("domain=Fire.Example", "sip.host=[::1]");

        assertThat(settings.get(Keys.PSI_PRE_ESTABLISHED)).hasToString("sip:pre-established@fire.example");
        assertThat(settings.get(Keys.MEDIA_HOST)).isEqualTo("::1");
        assertThat(settings.hostPort(Keys.SIP_HOST, Keys.SIP_PORT)).isEqualTo("[::1]:5060");
    }

    @Test
    void anEmptyValueUnsetsWhatALowerSourceSet() {
        Settings settings = SettingsSources.load(List.of("sip.core="), Map.of("MCPTT_SIP_CORE", "sip:127.0.0.2"), null);

        assertThat(settings.get(Keys.SIP_CORE)).isEmpty();
    }

    @Test
    void theCoreKeepsItsParameters() {
        assertThat(set("sip.core=<sip:127.0.0.2:5070;transport=tcp;lr>").get(Keys.SIP_CORE))
                .contains("sip:127.0.0.2:5070;transport=tcp;lr");
    }

    @ParameterizedTest
    @CsvSource({"1500ms,PT1.5S", "30s,PT30S", "5m,PT5M", "2 H,PT2H", "90d,P90D"})
    void durationsHaveAUnit(String text, Duration expected) {
        assertThat(set("call.record-retention=" + text).get(Keys.CALL_RECORD_RETENTION))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sip.prot=5060              | unknown setting sip.prot (--set); did you mean sip.port?
            colour=red                 | unknown setting colour (--set)
            sip.port                   | --set sip.port: expected KEY=VALUE
            sip.port=                  | bad value "" for sip.port (--set): expected a whole number from 1 to 65535
            sip.port=65536             | for sip.port (--set): expected a whole number from 1 to 65535
            sip.port=8080              | sip.port and http.port are both 8080
            sip.host=0.0.0.0           | for sip.host (--set): expected one address of this machine
            media.host=::              | for media.host (--set): expected one address of this machine
            http.host=127.0.0.1:80     | for http.host (--set): expected a host name or an IP address
            http.host=127.0.0.256      | for http.host (--set): expected a host name or an IP address
            sip.trusted=core.example   | for sip.trusted (--set): expected IP addresses or CIDR ranges
            sip.trusted=10.0.0.0/33    | for sip.trusted (--set): expected IP addresses or CIDR ranges
            sip.direct=maybe           | for sip.direct (--set): expected true or false
            sip.core=127.0.0.2         | for sip.core (--set): expected a SIP URI
            sip.core=sip:a:99999       | for sip.core (--set): expected a port
            sip.core=sip:a;transport=ws | for sip.core (--set): expected transport=udp, tcp or tls
            sip.core=sips:a;transport=udp | for sip.core (--set): expected no transport=udp
            sip.core=sip:a,b           | for sip.core (--set): expected a SIP URI
            sip.core=,                 | for sip.core (--set): expected 1 to 16 SIP URIs
            sip.core=sip:a,sip:b;transport=tls | sip.core asks for TLS, which needs sip.tls.port
            peer.controlling=sips:a    | peer.controlling asks for TLS, which needs sip.tls.port
            sip.tls.port=5060          | sip.tls.port and sip.port are both 5060
            sip.tls.port=8080          | sip.tls.port and http.port are both 8080
            sip.tls.port=5061          | sip.tls.port needs sip.tls.certificate and sip.tls.key
            sip.tls.ca=ca.pem          | sip.tls.ca needs sip.tls.port
            sip.tls.only=true          | sip.tls.only needs sip.tls.port
            sip.advertised-host=0.0.0.0 | for sip.advertised-host (--set): expected a host that peers can send to
            media.advertised-host=nat.example | for media.advertised-host (--set): expected an IP address
            media.advertised-host=::1  | media.advertised-host and media.host are of different IP versions
            sip.t1=500                 | for sip.t1 (--set): expected a whole number and a unit
            sip.min-session-expires=1h | sip.session-expires is shorter than sip.min-session-expires
            floor.t1=7s                | for floor.t1 (--set): expected a duration from 10ms to 6s
            media.ports=30000-20000    | for media.ports (--set): expected a range
            media.ports=20001-20002    | for media.ports (--set): expected a range
            media.codecs=,             | for media.codecs (--set): expected RTP encoding names
            psi.controlling=tel:+1     | for psi.controlling (--set): expected a SIP URI
            psi.controlling=sip:participating@mcptt.example.org | psi.controlling must differ
            auth.jwks=ftp://a/keys     | for auth.jwks (--set): expected a file, or an http or https URL
            log.level=loud             | for log.level (--set): expected one of error, warn, info, debug, trace
            http.proxies=proxy.example | for http.proxies (--set): expected IP addresses or CIDR ranges
            console.oidc.issuer=http://idp.example.org | for console.oidc.issuer (--set): expected an https URL
            console.oidc.issuer=http://127.0.0.1.example.org | for console.oidc.issuer (--set): expected an https URL
            console.oidc.issuer=https://idp.example.org | console.oidc.issuer needs console.oidc.client-id and
            console.oidc.client-id=a   | console.oidc.client-id needs console.oidc.issuer
            console.oidc.redirect-uri=https://noc.example.org/ | expected the console's address followed by /oidc/callback
            role=all                   | for role (--set): expected one of both, participating, controlling
            role=dispatcher            | for role (--set): expected one of both, participating, controlling
            """)
    void aFaultIsNamed(String assignment, String message) {
        assertThatThrownBy(() -> set(assignment))
                .isInstanceOf(StartException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"admin.token=top secret", "db.url=postgres://me:secret@host/db"})
    void aBadSecretIsNotShown(String assignment) {
        assertThatThrownBy(() -> set(assignment))
                .hasMessageStartingWith("bad value for ")
                .hasMessageNotContaining("secret");
    }

    @Test
    void everyKeyHasAVariableOfItsOwn() {
        assertThat(Keys.all().stream().map(Key::variable))
                .doesNotHaveDuplicates()
                .contains("MCPTT_PSI_PRE_ESTABLISHED");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MCPTT_SIP_PROT", "MCPTT_DOMIAN", "MCPTT_FLOOR_COLOUR"})
    void aMistypedVariableIsRefused(String variable) {
        assertThatThrownBy(() -> SettingsSources.load(List.of(), Map.of(variable, "1"), null))
                .hasMessageStartingWith("unknown setting " + variable);
    }

    @Test
    void theVariablesOfAKubernetesServiceAreLeftAlone() {
        Map<String, String> environment = Map.of(
                "MCPTT_SERVICE_HOST", "10.0.0.1", "MCPTT_PORT", "udp://10.0.0.1:1", "MCPTT_PORT_5060_UDP_PORT", "1");

        assertThat(SettingsSources.load(List.of(), environment, null).get(Keys.SIP_PORT))
                .isEqualTo(5060);
    }

    @Test
    void handingOverKeepsEveryValueAndLeavesNothingBehind() {
        Properties system = new Properties();
        set("db.password= a=b ", "domain=fire.example").handOver(system);

        Settings taken = Settings.takeOver(system);

        assertThat(taken.get(Keys.DB_PASSWORD)).isEqualTo(" a=b ");
        assertThat(taken.get(Keys.PSI_CONTROLLING)).hasToString("sip:controlling@fire.example");
        assertThat(system).isEmpty();
    }

    @Test
    void theManualHasEveryKeyOnceWithItsDefault() throws IOException {
        Pattern row = Pattern.compile("\\| `([a-z0-9.-]+)` \\| (?:`([^`]+)` )?\\|.*");
        List<String> documented =
                Files.readAllLines(Path.of(System.getProperty("mcptt.root"), "docs/configuration.md")).stream()
                        .map(row::matcher)
                        .filter(Matcher::matches)
                        .map(cells -> cells.group(1) + "=" + Objects.requireNonNullElse(cells.group(2), ""))
                        .toList();

        assertThat(documented)
                .containsExactlyInAnyOrderElementsOf(Keys.all().stream()
                        .map(key -> key.name() + "=" + key.fallback())
                        .toList());
    }

    @Property(seed = "1", tries = 1000)
    void anyValueIsTakenOrRefusedInOneLine(@ForAll("keys") String key, @ForAll("values") String value) {
        try {
            assertThat(set(key + "=" + value)).isNotNull();
        } catch (StartException e) {
            assertThat(e.getMessage()).contains(key).hasLineCount(1).doesNotContain("Exception", "For input string");
        }
    }

    @Provide
    Arbitrary<String> keys() {
        return Arbitraries.of(Keys.all().stream().map(Key::name).toList());
    }

    @Provide
    Arbitrary<String> values() {
        return Arbitraries.of(
                        "sip:",
                        "http://",
                        "0",
                        "1",
                        "99999999999",
                        ".",
                        ":",
                        "-",
                        "/",
                        ",",
                        "[",
                        "]",
                        "%",
                        "$",
                        "<",
                        ">",
                        "@",
                        ";",
                        "a",
                        "s",
                        "d",
                        " ",
                        "\n",
                        "\0",
                        "é")
                .list()
                .ofMaxSize(6)
                .map(parts -> String.join("", parts));
    }

    @Test
    void anOpenIdProviderThatCouldLetNobodyInIsRefused() {
        assertThatThrownBy(() -> set(
                        "console.oidc.issuer=https://idp.example.org",
                        "console.oidc.client-id=a",
                        "console.oidc.redirect-uri=https://noc.example.org/oidc/callback"))
                .hasMessageStartingWith("console.oidc.issuer needs console.oidc.viewers");
    }
}
