package org.mcptt.protocol.info;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;
import org.mcptt.testing.Schema;

class McpttInfoTest {
    private static final Identity GROUP = Identity.of("sip:fire@example.org");
    private static final McpttInfo EVERYTHING =
            Samples.everything().withAll(Parameter.NON_ACKNOWLEDGED_USER, List.of(GROUP, Identity.of("tel:+1")));

    private static McpttInfo params(String elements) {
        return McpttInfo.parse(
                ("<mcpttinfo><mcptt-Params>" + elements + "</mcptt-Params></mcpttinfo>").getBytes(UTF_8));
    }

    @Test
    void everyParameterIsWrittenToTheSchemaAndReadsBack() {
        byte[] document = EVERYTHING.toPart().content();

        assertThat(Parameter.all())
                .allMatch(parameter -> !EVERYTHING.all(parameter).isEmpty());
        assertThat(McpttInfo.parse(document)).isEqualTo(EVERYTHING);
        assertThat(new String(document, UTF_8))
                .contains("<mcptt-request-uri type=\"Normal\"><mcpttURI>")
                .doesNotContain("\n");
        assertThat(Schema.MCPTT_INFO.violations(document)).isEmpty();
    }

    @Test
    void theSchemaCheckCanFail() {
        String swapped = EVERYTHING.toPart().text().replace("mcptt-called-party-id", "mcptt-client-id");

        assertThat(Schema.MCPTT_INFO.violations(swapped.getBytes(UTF_8))).isNotEmpty();
    }

    @Test
    void elementsOutOfOrderAndAFalseAlertAreAnOrdinaryCall() {
        McpttInfo info = McpttInfo.in(SipMessage.parse(ReferenceFiles.sample("vectorcore-smoke/invite-prearranged.sip"))
                        .bodies())
                .orElseThrow();

        assertThat(info.get(Parameter.ALERT_IND)).contains(false);
        assertThat(info.require(Parameter.CLIENT_ID).value()).startsWith("sip:");
    }

    @Test
    void bareValuesEarlyNamesAndUnknownElementsAreRead() {
        McpttInfo info = params("""
                <x:other xmlns:x="urn:x"><x:mcptt-request-uri>no</x:mcptt-request-uri></x:other><future/>
                <mcptt-request-URI>

                  sip:fire@example.org
                </mcptt-request-URI>
                <mcptt-calling-user-identity><mcpttURI>tel:1</mcpttURI></mcptt-calling-user-identity>
                <mcptt-group-id><![CDATA[tel:2]]></mcptt-group-id>""");

        assertThat(info)
                .isEqualTo(McpttInfo.EMPTY
                        .with(Parameter.REQUEST_URI, GROUP)
                        .with(Parameter.CALLING_USER_ID, Identity.of("tel:1"))
                        .with(Parameter.CALLING_GROUP_ID, Identity.of("tel:2")));
    }

    @Test
    void anyUsualEncodingGivesTheSameResult() {
        String text = EVERYTHING.toPart().text();

        assertThat(McpttInfo.parse(("\uFEFF\r\n" + text + "\r\n\0").getBytes(UTF_8)))
                .isEqualTo(EVERYTHING);
        assertThat(McpttInfo.parse(text.replace("UTF-8", "UTF-16").getBytes(StandardCharsets.UTF_16)))
                .isEqualTo(EVERYTHING);
    }

    @Test
    void aDeclarationNeedsNoEncoding() {
        McpttInfo info = McpttInfo.parse(ReferenceFiles.sample("openmcx/server-200-mcptt-info.xml"));

        assertThat(info.get(Parameter.CALLING_USER_ID)).contains(Identity.of("sip:alice.mcptt@mcx.test"));
    }

    @Test
    void aSmallBodyHasNothingThatItDoesNotNeed() {
        McpttInfo info = McpttInfo.EMPTY.with(Parameter.REQUEST_URI, GROUP).with(Parameter.URGENCY_IND, Urgency.LOW);

        assertThat(info.toPart().text()).isEqualTo("""
                <?xml version="1.0" encoding="UTF-8"?><mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>\
                <mcptt-request-uri type="Normal"><mcpttURI>sip:fire@example.org</mcpttURI></mcptt-request-uri>\
                <anyExt><urgency-ind>low</urgency-ind></anyExt></mcptt-Params></mcpttinfo>""");
    }

    @Test
    void aValueOfALaterReleaseCountsAsAbsentUnlessItIsTheSessionType() {
        assertThat(params("<emergency-ind>true</emergency-ind><floor-state>floor-shared</floor-state>"
                        + "<anyExt><release-reason>migrated</release-reason><request-type>new</request-type></anyExt>"))
                .isEqualTo(McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, true));
        assertThatThrownBy(() -> params("<session-type>new</session-type>"))
                .hasMessageContaining("unknown session-type new");
    }

    @Test
    void extensionsAreReadInOtherSpellingsFormsAndPlaces() {
        assertThat(params("""
                <urgency-indication> HIGH </urgency-indication><functional-alias-uri>sip:fire@example.org</functional-alias-uri>
                <anyExt><release-reason>authentication of the MIKEY-SAKKE I_MESSAGE failed</release-reason>
                <call-transfer-ind type="Normal"><mcpttBoolean>1</mcpttBoolean></call-transfer-ind></anyExt>"""))
                .isEqualTo(McpttInfo.EMPTY
                        .with(Parameter.URGENCY_IND, Urgency.HIGH)
                        .with(Parameter.FUNCTIONAL_ALIAS, GROUP)
                        .with(Parameter.RELEASE_REASON, ReleaseReason.MIKEY_FAILED)
                        .with(Parameter.CALL_TRANSFER_IND, true));
    }

    @Test
    void keysAreReadWithOrWithoutTheirNamespace() {
        McpttInfo info = params("""
                <MKFC-GKTPs xmlns:k="urn:3gpp:ns:mcpttGKTP:1.0">
                  <k:on-network-regrouped-GKTPs temporary-MCPTT-group-ID="sip:fire@example.org">
                    <k:GKTP id="b">0b</k:GKTP>
                  </k:on-network-regrouped-GKTPs>
                  <GKTP id="a" activationtime="2026-03-01T12:00:00"> 0a </GKTP>
                </MKFC-GKTPs>""");

        assertThat(info.require(Parameter.MKFC_GKTPS).payloads())
                .containsExactly(
                        new GroupKeys.Payload("a", "0A", "2026-03-01T12:00:00", null),
                        new GroupKeys.Payload("b", "0B", null, GROUP));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<functional-alias-URI>Incident commander</functional-alias-URI>",
                "<functional-alias-URI type='Encrypted'/>",
                "<associated-group-id>?</associated-group-id>",
                "<mcptt-calling-user-id>alice</mcptt-calling-user-id>",
                "<broadcast-ind>no</broadcast-ind>",
                "<mc-org type='Encrypted'/>",
                "<MKFC-GKTPs><GKTP id='a'>abc</GKTP></MKFC-GKTPs>"
            })
    void anUnreadableElementThatACallForHelpCanDoWithoutDoesNotSpoilIt(String element) {
        assertThat(params(element + "<alert-ind>true</alert-ind>"))
                .isEqualTo(McpttInfo.EMPTY.with(Parameter.ALERT_IND, true));
        assertThatThrownBy(() -> params(element + "<alert-ind>false</alert-ind>"))
                .isInstanceOfAny(MalformedException.class, RefusedException.class);
    }

    @Test
    void aCallForHelpLosesAnAmbiguousElementOnlyIfItCanDoWithout() {
        String help = "<emergency-ind>true</emergency-ind>";
        String twice = "<%1$s>sip:a@x</%1$s><%1$s>sip:b@x</%1$s>";

        assertThat(params(help + twice.formatted("called-functional-alias-URI")))
                .isEqualTo(params(help));
        assertThat(params(help + twice.formatted("non-acknowledged-user")).all(Parameter.NON_ACKNOWLEDGED_USER))
                .hasSize(2);
        assertThatThrownBy(() ->
                        params(help + twice.formatted("mcptt-request-uri")).get(Parameter.REQUEST_URI))
                .hasMessageContaining("2 different values");
        assertThatThrownBy(() -> params(help + "<originated-by>?</originated-by>"))
                .isInstanceOf(MalformedException.class);
    }

    @Test
    void twoDifferentValuesAreAmbiguous() {
        McpttInfo info = params("<session-type>chat</session-type><session-type>private</session-type>");

        assertThatThrownBy(() -> info.get(Parameter.SESSION_TYPE))
                .hasMessageContaining("2 different values of session-type");
    }

    @Test
    void badInputIsExplained() {
        assertThatThrownBy(() -> params("<required>maybe</required>"))
                .hasMessage("required: neither true nor false: maybe");
        assertThatThrownBy(() -> params("<MKFC-GKTPs><GKTP id='a'>abc</GKTP></MKFC-GKTPs>"))
                .hasMessage("MKFC-GKTPs: a GKTP is not pairs of hexadecimal digits");
        assertThatThrownBy(() -> params("<time-of-request>2026-02-30T12:00:00</time-of-request>"))
                .hasMessageStartingWith("time-of-request: not of the form YYYY-MM-DDThh:mm:ss");
        assertThatThrownBy(() -> params("\n<a>")).hasMessageContaining("line 2");
        assertThatThrownBy(() -> params("<a>".repeat(40) + "</a>".repeat(40)))
                .hasMessageContaining("more than 32 deep");
        assertThatThrownBy(() -> McpttInfo.parse("<presence/>".getBytes(UTF_8))).hasMessageContaining("root element");
        assertThatThrownBy(() -> params("<mcptt-request-uri type=\"Encrypted\"/>"))
                .hasMessageContaining("140 ");
    }

    @Test
    void schemaInstanceAttributesChangeNothing() {
        String xsi = "xmlns:i='http://www.w3.org/2001/XMLSchema-instance' xmlns:s='http://www.w3.org/2001/XMLSchema'";

        assertThat(params("<required " + xsi + " i:nil='true'/><session-type " + xsi
                        + " i:type='s:int'>chat</session-type>"))
                .isEqualTo(McpttInfo.EMPTY.with(Parameter.SESSION_TYPE, SessionType.CHAT));
    }

    @Test
    void aDoctypeIsNeverRead() {
        byte[] document = "<!DOCTYPE a [<!ENTITY e \"chat\">]><mcpttinfo>&e;</mcpttinfo>".getBytes(UTF_8);

        assertThatThrownBy(() -> McpttInfo.parse(document)).hasMessageContaining("DOCTYPE is not allowed");
    }

    @Test
    void theTokenAndTheKeysReachNoLog() {
        assertThat(EVERYTHING.toString())
                .contains("prearranged")
                .doesNotContain(EVERYTHING.require(Parameter.ACCESS_TOKEN), "C0FFEE");
    }

    @Property(seed = "1", tries = 1000)
    void aDamagedBodyIsReadOrRefused(@ForAll long seed) {
        Mutations.readsOrRefuses(EVERYTHING.toPart().content(), seed, McpttInfo::parse);
    }
}
