package org.mcptt.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VisitTest {
    private static Visit visit(String peer, String headers) {
        List<String[]> lines =
                Stream.of(headers.split(" & ")).map(line -> line.split(": ", 2)).toList();
        return new Visit(
                name -> lines.stream()
                        .filter(line -> line[0].equals(name))
                        .map(line -> line[1])
                        .toList(),
                peer,
                address -> address.getHostAddress().startsWith("127.0.9."));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.2          | 127.0.0.3                       | 127.0.0.2
            127.0.9.1          | 127.0.0.3                       | 127.0.0.3
            127.0.9.1          | 127.0.0.4, 127.0.0.3, 127.0.9.2 | 127.0.0.3
            127.0.9.1          | 127.0.0.3:4711                  | 127.0.0.3
            127.0.9.1          | [::1]:4711                      | 0:0:0:0:0:0:0:1
            127.0.9.1          | 127.0.0.3, localhost            | 127.0.9.1
            127.0.9.1          | 127.0.0.256                     | 127.0.9.1
            0:0:0:0:0:0:0:1%lo | 127.0.0.3                       | 0:0:0:0:0:0:0:1
            """)
    void onlyAProxyIsBelievedAboutTheSource(String peer, String forwarded, String source) {
        assertThat(visit(peer, "X-Forwarded-For: " + forwarded).source().getHostAddress())
                .isEqualTo(source);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Host: noc:8080                                                        | false
            Sec-Fetch-Site: same-origin & Origin: https://noc & Host: inner       | false
            Sec-Fetch-Site: same-site & Host: noc                                 | true
            Sec-Fetch-Site: cross-site & Origin: http://noc & Host: noc           | true
            Origin: http://noc:8080 & Host: noc:8080                              | false
            Origin: http://noc:8081 & Host: noc:8080                              | true
            Origin: http://noc:8080.example.org & Host: noc:8080                  | true
            Origin: null & Host: noc                                              | true
            Origin: https://noc & Host: inner & X-Forwarded-Host: noc:443         | false
            Origin: http://noc & Host: noc & X-Forwarded-Proto: https             | true
            """)
    void anotherOriginIsKnownByEitherHeader(String headers, boolean crossOrigin) {
        assertThat(visit("127.0.0.1", headers).isCrossOrigin()).isEqualTo(crossOrigin);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Host: [::1]:8080                                            | mcptt-session-8080 | false
            Host: inner:8080 & X-Forwarded-Host: noc:8443               | mcptt-session-8443 | false
            Host: noc & X-Forwarded-Proto: https                        | mcptt-session      | true
            Host: noc & Forwarded: for=127.0.0.2;proto=https            | mcptt-session      | true
            Host: noc & Origin: https://noc                             | mcptt-session      | true
            """)
    void aCookieIsNamedForThePortAndIsSecureBehindHttps(String headers, String name, boolean secure) {
        Visit visit = visit("127.0.0.1", headers + " & Cookie: mcptt-session-1=other; " + name + "=own");

        assertThat(visit.setCookie(Visit.SESSION, "a", Duration.ofMinutes(1), "/", "Strict"))
                .isEqualTo(name + "=a; Path=/; Max-Age=60; HttpOnly; SameSite=Strict" + (secure ? "; Secure" : ""));
        assertThat(visit.cookie(Visit.SESSION)).isEqualTo("own");
    }

    @Property(seed = "1", tries = 500)
    void noHeaderBreaksACookieOrTheSource(@ForAll("values") String value) {
        Visit visit = new Visit(
                name -> name.equals("Sec-Fetch-Site") ? List.of() : List.of(value), "127.0.0.1", address -> true);

        assertThat(visit.source()).isNotNull();
        assertThat(visit.isCrossOrigin()).isTrue();
        assertThat(visit.cookie(Visit.SESSION)).doesNotContain(";");
        assertThat(visit.setCookie(Visit.SESSION, "a", Duration.ZERO, "/", "Lax"))
                .matches("mcptt-session(-\\d+)?=a; [\\w ;=/-]+");
    }

    @Provide
    Arbitrary<String> values() {
        return Arbitraries.of(":", "::", "[", "]", "%", ".", ",", ";", "=", "1", "f", " ", "\n", "mcptt-session=")
                .list()
                .ofMaxSize(8)
                .map(parts -> String.join("", parts));
    }
}
