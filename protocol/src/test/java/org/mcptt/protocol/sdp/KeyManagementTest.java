package org.mcptt.protocol.sdp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyManagementTest {
    private static final String HEAD = "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n";
    private static final String SPEECH = "m=audio 4000 RTP/AVP 0\r\n";
    private static final String FLOOR = "m=application 4002 udp MCPTT\r\n";

    private static String carried(String from, String to) {
        return KeyManagement.in(SessionDescription.parse(HEAD + from))
                .addTo(SessionDescription.parse(HEAD + to))
                .toString()
                .replace(HEAD, "");
    }

    @Test
    void eachAttributeKeepsItsPlaceAndItsSpellingAndNothingElseGoesWithIt() {
        String keyed = "a=key-mgmt:mikey AA==\r\n" + SPEECH + "a=keymgmt: mikey  B+/=\r\na=KEY-MGMT:other x\r\n" + FLOOR
                + "a=key-mgmt:mikey CC==\r\n";

        assertThat(carried("a=tool:x\r\n" + keyed + "a=key-mgmt-ish:y\r\n", SPEECH + FLOOR))
                .isEqualTo(keyed);
    }

    @Test
    void aKeyUnderTheFloorControlLineOutlastsThatLine() {
        assertThat(carried(SPEECH + FLOOR + "a=key-mgmt:mikey CC==\r\n", SPEECH))
                .isEqualTo("a=key-mgmt:mikey CC==\r\n" + SPEECH);
    }

    @ParameterizedTest
    @CsvSource({
        "key-mgmt:mikey ARo=, 011a",
        "keymgmt: MIKEY  ARo, 011a",
        "key-mgmt:mikey ARoFA,",
        "key-mgmt:mikey A?o=,",
        "key-mgmt:other ARo=,"
    })
    void theMikeyMessageIsDecodedIfItCanBe(String attribute, String hex) {
        assertThat(new KeyManagement(List.of(attribute), List.of(), List.of()).mikey())
                .isEqualTo(Optional.ofNullable(hex));
    }
}
