package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mcptt.provisioning.Samples.BOB;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;
import org.mcptt.testing.ReferenceFiles;

class XmlDocumentsTest {
    private static final String GROUP = """
            <?xml version="1.0" encoding="UTF-8"?>
            <group xmlns="urn:oma:xml:poc:list-service" xmlns:rl="urn:ietf:params:xml:ns:resource-lists"
                xmlns:cp="urn:ietf:params:xml:ns:common-policy" xmlns:m="urn:3gpp:ns:mcpttGroupInfo:1.0" xmlns:v="urn:vendor">
              <list-service uri="sip:fire@example.org">
                <v:display-name>Not this</v:display-name>
                <display-name xml:lang="fr">Feu &amp; fum\u00e9e</display-name>
                <list>
                  <entry uri="sip:bob@example.org"><rl:display-name>Bob</rl:display-name></entry>
                  <entry uri="sip:alice@example.org">
                    <m:user-priority>7</m:user-priority><m:on-network-required/><m:on-network-recvonly/>
                    <m:multi-talker-allowed/><m:on-network-affiliation-to-group-required/>
                  </entry>
                </list>
                <m:on-network-invite-members>true</m:on-network-invite-members>
                <m:on-network-max-participant-count>10</m:on-network-max-participant-count>
                <m:on-network-hang-timer>PT1.5S</m:on-network-hang-timer>
                <m:on-network-maximum-duration>P0Y0M0DT1H0M0S</m:on-network-maximum-duration>
                <m:multi-talker-control>1</m:multi-talker-control>
                <m:max-number-simultaneous-talkers>3</m:max-number-simultaneous-talkers>
                <cp:ruleset>
                  <cp:rule id="all">
                    <cp:conditions><is-list-member/></cp:conditions>
                    <cp:actions><m:allow-MCPTT-emergency-call>true</m:allow-MCPTT-emergency-call></cp:actions>
                  </cp:rule>
                  <cp:rule id="some">
                    <cp:conditions><cp:identity><cp:one id="sip:alice@example.org"/></cp:identity></cp:conditions>
                    <cp:actions><allow-initiate-conference>true</allow-initiate-conference></cp:actions>
                  </cp:rule>
                </cp:ruleset>
              </list-service>
            </group>
            """;
    private static final String GROUP_AS_YAML = """
            users: [{id: "sip:bob@example.org", name: Bob}]
            groups:
              - {id: "sip:fire@example.org", name: "Feu & fum\u00e9e", type: prearranged, allow: emergency-call,
                 max-participants: 10, hang-time: 1500ms, max-duration: 1h, max-talkers: 3,
                 members: [{id: "sip:bob@example.org", may-initiate: no},
                   {id: "sip:alice@example.org", priority: 7, required: yes, receive-only: yes, multi-talker: yes,
                    affiliation-required: yes}]}
            """;
    private static final String PROFILE = """
            <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" XUI-URI="sip:alice@example.org">
              <Name>Day shift</Name>
              <Common>
                <UserAlias><alias-entry>Alice</alias-entry></UserAlias>
                <PrivateCall><PrivateCallList><PrivateCallURI><uri-entry>sip:bob@example.org</uri-entry>
                  <anyExt><PrivateCallKMSURI><uri-entry>kms.example.org</uri-entry></PrivateCallKMSURI></anyExt>
                </PrivateCallURI></PrivateCallList></PrivateCall>
                <MCPTT-group-call>
                  <MaxSimultaneousCallsN6>2</MaxSimultaneousCallsN6>
                  <EmergencyAlert><entry entry-info="DedicatedGroup"><uri-entry>sip:fire@example.org</uri-entry></entry></EmergencyAlert>
                  <EmergencyCall><MCPTTGroupInitiation><entry entry-info="UseCurrentlySelectedGroup">
                    <uri-entry>sip:fire@example.org</uri-entry></entry></MCPTTGroupInitiation></EmergencyCall>
                </MCPTT-group-call>
              </Common>
              <OffNetwork><MCPTTGroupInfo><entry><uri-entry>sip:off@example.org</uri-entry></entry></MCPTTGroupInfo></OffNetwork>
              <OnNetwork><anyExt><user-max-simultaneous-authorizations>3</user-max-simultaneous-authorizations></anyExt></OnNetwork>
              <cp:ruleset><cp:rule><cp:actions>
                <allow-private-call>true</allow-private-call><allow-regroup>false</allow-regroup>
                <anyExt><allow-call-transfer>true</allow-call-transfer><allow-call-forwarding>true</allow-call-forwarding></anyExt>
              </cp:actions></cp:rule></cp:ruleset>
            </mcptt-user-profile>
            """;

    private final List<String> warnings = new ArrayList<>();

    private Provisioning read(String xml, Directory known) {
        return ProvisioningReader.read("a.xml", xml.getBytes(UTF_8), known, new ReadingListener() {
            @Override
            public void warning(String line) {
                warnings.add(line);
            }
        });
    }

    private Provisioning read(String xml) {
        return read(xml, new Directory());
    }

    @Test
    void aGroupDocumentSaysWhatItsYamlDoes() {
        assertThat(read(GROUP)).isEqualTo(Samples.read("a.yaml", GROUP_AS_YAML));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aUserProfileSaysWhatItsYamlDoes() {
        assertThat(read(PROFILE)).isEqualTo(Samples.read("a.yaml", """
                users:
                  - {id: "sip:alice@example.org", name: Alice, allow: [private-call, call-transfer], max-calls: 2,
                     max-clients: 3, private-call-list: "sip:bob@example.org", alert-group: "sip:fire@example.org"}
                """));
        assertThat(warnings).isEmpty();
    }

    @Test
    void theProfileOfAnotherProjectIsRead() {
        Path file = ReferenceFiles.path("spec/xsd/examples/mcop-user-profile.xml");

        assertThat(ProvisioningReader.read(List.of(file), new Directory())).isEqualTo(Samples.read("a.yaml", """
                users:
                  - {id: "sip:police_chief@organization.org", name: Police Chief, organisation: organization.org,
                     max-affiliations: 200, implicit-affiliations: "sip:police_heads@organization.org"}
                """));
    }

    static Stream<byte[]> variants() {
        return Stream.of(
                ("\n\n" + GROUP.replace("\n", "\r\n")).getBytes(UTF_8),
                GROUP.getBytes(StandardCharsets.UTF_16),
                GROUP.getBytes(StandardCharsets.UTF_16LE),
                GROUP.getBytes(StandardCharsets.ISO_8859_1),
                GROUP.replace("UTF-8", "UTF-16").getBytes(UTF_8),
                GROUP.replace("UTF-8", "IBM850").getBytes(Charset.forName("IBM850")),
                GROUP.replaceAll("(</?)(m|cp|rl):", "$1").getBytes(UTF_8),
                GROUP.replaceAll("xmlns:(m|cp|rl)=\"[^\"]+\"", "").getBytes(UTF_8),
                GROUP.replace("MCPTT", "mcptt")
                        .replace("uri=", "URI=")
                        .replace(">true<", ">\n True\n<")
                        .getBytes(UTF_8),
                GROUP.replace("Feu &amp;", "<![CDATA[Feu &]]><!-- x -->").getBytes(UTF_8),
                GROUP.replace("m:on-network-invite", "invite")
                        .replace("PT1.5S", "1.5")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("variants")
    void theWayItIsSavedDoesNotMatter(byte[] variant) {
        assertThat(Samples.read("index", variant)).isEqualTo(Samples.read("a.yaml", GROUP_AS_YAML));
    }

    @Test
    void whatADocumentCannotSayIsKeptAndTheRestReplaced() {
        Directory known = Samples.directory(Samples.read("a.yaml", """
                users: [{id: "sip:a@b", name: A, organisation: O, barred-calls: chat, max-private-calls: 2, max-calls: 4,
                         allow: [regroup, remote-group-selection-for-any-user], server: "sip:127.0.0.1"}]
                groups: [{id: "sip:g@b", name: G, type: prearranged, queueing: no, dual-floor: yes, hang-time: 9s,
                          ends-with-initiator: yes, server: "sip:127.0.0.1", members: "sip:a@b"}]
                """));

        assertThatThrownBy(() -> read("<list-service uri='sip:g@b'/>", known))
                .hasMessageContaining("the document has no list");
        assertThat(read(
                        "<all><mcptt-user-profile XUI-URI='sip:a@b'/><list-service uri='sip:g@b'><list/></list-service></all>",
                        known))
                .isEqualTo(Samples.read("a.yaml", """
                users: [{id: "sip:a@b", name: A, organisation: O, barred-calls: chat, max-private-calls: 2,
                         allow: remote-group-selection-for-any-user, server: "sip:127.0.0.1"}]
                groups: [{id: "sip:g@b", name: G, type: chat, queueing: no, dual-floor: yes,
                          ends-with-initiator: yes, server: "sip:127.0.0.1"}]
                """));
        assertThat(warnings)
                .containsExactly(
                        "a.xml: line 1: the profile has no rule, so sip:a@b loses their permissions",
                        "a.xml: line 1: the list has no entry, so sip:g@b loses all its members");
    }

    @Test
    void aProfilesRuleWithAConditionGrantsNothing() {
        User user = read(PROFILE.replace("<cp:actions>", "<cp:conditions><cp:validity/></cp:conditions><cp:actions>"))
                .users()
                .get(0);

        assertThat(user.allow()).isEmpty();
        assertThat(warnings).singleElement().asString().contains("the rule is passed over");
    }

    @Test
    void aStoredListMayKeepAnIdThatNowDiffersFromAUsersInCaseAlone() {
        Directory known = Samples.directory(read(PROFILE));
        known.put(User.of(Identity.of("sip:Bob@example.org")));

        assertThat(read(PROFILE, known).users().get(0).privateCalls().callable())
                .containsExactly(BOB);
    }

    @Test
    void aWildcardWithAnExceptionPicksMembers() {
        Group group = read(GROUP.replace(
                        "<cp:one id=\"sip:alice@example.org\"/>",
                        "<cp:many domain='Example.org'><cp:except id='sip:alice@example.org'/></cp:many>"))
                .groups()
                .get(0);

        assertThat(group.members().values())
                .filteredOn(Member::mayInitiate)
                .extracting(Member::id)
                .containsExactly(BOB);
    }

    @Test
    void whatDoesNotTakeEffectAsWrittenIsWarnedOf() {
        Group group = read(GROUP.replace("<is-list-member/>", "<v:on-mondays/>")
                        .replace("allow-initiate-conference", "m:allow-imminent-peril-call"))
                .groups()
                .get(0);
        read(PROFILE.replace("OffNetwork", "OnNetwork").replace("<Common>", "<Status>false</Status><Common>"));

        assertThat(group.allow()).containsExactly(GroupPermission.IMMINENT_PERIL_CALL);
        assertThat(warnings)
                .containsExactly(
                        "a.xml: line 22: the rule is passed over, as its condition \"v:on-mondays\" is not supported",
                        "a.xml: line 25: allow-imminent-peril-call is given to some members only, but will hold for all",
                        "a.xml: line 1: Status is false, but sip:alice@example.org will be able to log on",
                        "a.xml: line 1: sip:alice@example.org is no member of sip:off@example.org; only the group's document can make them one");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            >7<        | >256<                          | line 10: user-priority must be a whole number from 0 to 255
            PT1.5S     | P1M                            | line 16: on-network-hang-timer must be a time such as PT30S
            >1<        | >perhaps<                      | line 18: multi-talker-control must be true or false
            >10<       | >1<                            | line 4: no call could start
            sip:bob    | sip:alice                      | line 9: duplicate id sip:alice@example.org, first given on line 8
            entry uri= | entry url=                     | line 8: entry needs the attribute "uri"
            <list>     | <list><external anchor='x'/>   | line 7: the members in "external" cannot be read
            </list>    | </lost>                        | line 13: not valid XML
            &amp;      | &eacute;                       | line 6: not valid XML
            ?>         | ?><!DOCTYPE g [<!ENTITY a 'b'>]> | line 1: a DOCTYPE is not allowed
            ?>         | ?><!-- <a> --><!DOCTYPE [      | line 1: a DOCTYPE is not allowed
            list-service | service                      | line 3: "group" is neither a group document
            </list>    | </list><on-network-hang-timer>9</on-network-hang-timer> | line 16: on-network-hang-timer is given twice
            </group>   | <list-service uri='sip:fire@example.org'><list/></list-service></group> | line 31: a second document for sip:fire@example.org
            """)
    void aFaultIsNamedWithItsLine(String text, String damaged, String message) {
        assertThatThrownBy(() -> read(GROUP.replace(text, damaged))).hasMessageStartingWith("a.xml: " + message);
    }

    @Test
    void nestingIsLimited() {
        assertThatThrownBy(() -> read("<a>".repeat(100_000)))
                .hasMessage("a.xml: line 1: nested more than 32 levels deep");
    }

    @Property(seed = "1", tries = 1_500)
    void aDamagedDocumentIsReadOrRefusedInOneLine(
            @ForAll @IntRange(max = 2_000) int at,
            @ForAll @IntRange(max = 5) int cut,
            @ForAll
                    @Chars({'<', '>', '/', '&', '#', ';', '"', '!', '?', '[', ':', '-', '\n', '9', 'P'})
                    @StringLength(max = 4)
                    String damage) {
        for (String text : List.of(GROUP, PROFILE)) {
            int start = at % text.length();
            Throwable fault = catchThrowable(() ->
                    read(text.substring(0, start) + damage + text.substring(Math.min(text.length(), start + cut))));
            if (fault != null) {
                assertThat(fault)
                        .isInstanceOf(ProvisioningException.class)
                        .hasMessageMatching("a.xml: line [1-9]\\d*: [^\\r\\n]+");
            }
        }
    }
}
