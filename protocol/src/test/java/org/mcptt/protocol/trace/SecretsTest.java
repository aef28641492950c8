package org.mcptt.protocol.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

class SecretsTest {
    /** Each has a secret in the place of each $. No other Z, Q or J is in any test message. */
    private static final List<String> BODIES = List.of(
            "<mcptt-access-token>$</mcptt-access-token>",
            "<mcptt-access-token type=\"Normal\">\r\n <mcpttString>$</mcpttString>\r\n</mcptt-access-token>",
            "<ns2:mcptt-access-token xmlns:ns2='urn:a>b'><ns2:mcpttString>$</ns2:mcpttString></ns2:mcptt-access-token>",
            "<mcptt-access-token><![CDATA[</mcptt-access-token>$]]></mcptt-access-token>",
            "<mcptt-access-token><!-- </mcptt-access-token> --><a/>$</mcptt-access-token>",
            "<mcptt-access-token value=\"$\"/>",
            "<MKFC-GKTPs><mgktp:GKTP id=\"1\">$</mgktp:GKTP></MKFC-GKTPs>",
            "v=0\r\na=key-mgmt:mikey $\r\n",
            "v=0\r\na=keymgmt: mikey\r\n $\r\n",
            "v=0\na=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:$|2^20\n",
            "v=0\r\na=crypto:1 SUITE inline:$;inline:$\r\n",
            "v=0\r\na=ice-pwd:$\r\n",
            "v=0\r\nk=clear:$\r\n",
            "--b\r\nContent-Type: application/mikey\r\n\r\n\r\n--$\r\n--b--\r\n",
            "--b\r\nContent-Transfer-Encoding: base64\r\nContent-Type: text/xml\r\n\r\n$\r\n--b--\r\n",
            "REGISTER sip:a SIP/2.0\r\nAuthorization: Digest a=\"b\",\r\n\tresponse=\"$\"\r\n\r\n");

    private static final List<String> HEADERS = List.of(
            "Authorization: Bearer $",
            "Proxy-Authorization : Digest\r\n response=\"$\"",
            "WWW-Authenticate: Digest ck=\"$\"",
            "Authentication-Info: rspauth=$",
            "X-Auth-Token:$",
            "Cookie: a=$",
            "Authorization $",
            "Refer-To: <sip:a@b?Authorization=Digest%20$&Priority=x>",
            "Refer-To: <sip:a@b?Content-Type=application/mikey&body=$>");

    private static final String HEAD = "REFER sip:a@127.0.0.1 SIP/2.0\r\nCall-ID: c\r\n";
    private static final String END = "<end>legible</end>";

    @Property(seed = "1", tries = 1500)
    void aSecretInABodyGoesHoweverItIsSpeltAndEscaped(@ForAll long seed) {
        Random random = new Random(seed);
        String body = spelt(BODIES.get(random.nextInt(BODIES.size())), random).replace("$", secret(random)) + END;
        String message = switch (random.nextInt(5)) {
            case 0 -> HEAD + "\r\n" + body;
            case 1 -> HEAD + "Refer-To: <sip:b@c?body=" + escaped(body, random) + ">\r\n\r\n";
            case 2 ->
                HEAD + "\r\n<entry uri=\"sip:b@c?a=b&amp;body="
                        + escaped(body, random).replace("%3", "&#37;3") + "\"/>";
            case 3 -> HEAD + "Refer-To: <sip:b@c?body=" + escaped(body, random).replace("%", "%25") + ">\r\n\r\n";
            default -> HEAD + "\r\n" + new String(("\n" + body).getBytes(UTF_16), ISO_8859_1);
        };
        assertThat(plain(masked(message)))
                .startsWith(HEAD)
                .doesNotContain("Z", "Q", "J")
                .contains("legible");
    }

    @Property(seed = "2")
    void aSecretInAHeaderGoesAndTheNextHeaderStays(@ForAll long seed) {
        Random random = new Random(seed);
        String header =
                spelt(HEADERS.get(random.nextInt(HEADERS.size())), random).replace("$", secret(random));
        assertThat(masked(HEAD + header + "\r\nContent-Length: 0\r\n\r\n"))
                .startsWith(HEAD)
                .doesNotContain("Z", "Q", "J")
                .endsWith("\r\nContent-Length: 0\r\n\r\n");
    }

    @Property(seed = "3")
    void aJwtGoesWhereverItStandsEvenIfCutShort(@ForAll long seed) {
        Random random = new Random(seed);
        String header = List.of("{\"alg\":\"RS256\"}", "{ \"alg\":\"RS256\"}", "{\n  \"alg\": \"RS256\"}")
                .get(random.nextInt(3));
        String token = Base64.getUrlEncoder().withoutPadding().encodeToString(header.getBytes(UTF_8)) + "."
                + secret(random) + "." + secret(random);
        token = token.substring(0, 20 + random.nextInt(token.length() - 19));
        String place = List.of("Subject: x_$;a=b", "Warning: 399 a \"not a SIP header: $...\"", "\r\n<other>$</other>")
                .get(random.nextInt(3));
        String written =
                random.nextBoolean() ? escaped(token, random) : token.substring(0, 9) + "\r\n " + token.substring(9);
        assertThat(plain(masked(HEAD + place.replace("$", written))))
                .startsWith(HEAD)
                .doesNotContain("Z", "Q", "J", "ey", "ewo");
    }

    @Property(seed = "4")
    void whateverComesKeepsItsLengthAndIsOnlyOverwritten(@ForAll long seed) {
        byte[] message = Mutations.of(
                (HEAD + String.join("\r\n", HEADERS) + "\r\n\r\n" + String.join("", BODIES) + "%3Ctoken &#x3c;%00")
                        .getBytes(UTF_8),
                seed);
        byte[] masked = Secrets.maskedSip(message);
        assertThat(masked).hasSameSizeAs(message);
        assertThat(IntStream.range(0, masked.length)
                        .filter(i -> masked[i] != message[i] && masked[i] != '*' && masked[i] != 'x'))
                .isEmpty();
    }

    @Test
    void anOrdinaryInviteIsLeftAlone() {
        String invite = SipMessage.of(
                        "INVITE sip:token@127.0.0.1 SIP/2.0",
                        Mcptt.ACCEPT_CONTACT
                                .with("From", "<sip:secretary@example.org>;tag=1")
                                .with("Content-Encoding", "identity")
                                .with("Subject", "100% & more"),
                        Bodies.of(
                                new BodyPart(
                                        "application/sdp",
                                        "v=0\r\nc=IN IP4 127.0.0.1\r\na=ice-ufrag:abcd\r\n".getBytes(UTF_8)),
                                McpttInfo.EMPTY
                                        .with(Parameter.EMERGENCY_IND, true)
                                        .toPart()))
                .toString();
        assertThat(masked(invite)).isEqualTo(invite);
    }

    @Test
    void whatTheServerWouldReadAsATokenReadsAsStarsAndTheRestAsBefore() {
        McpttInfo info = McpttInfo.EMPTY.with(Parameter.ACCESS_TOKEN, "opaque").with(Parameter.ALERT_IND, true);
        byte[] message = SipMessage.of("PUBLISH sip:a@b SIP/2.0", SipHeaders.EMPTY, Bodies.of(info.toPart()))
                .toBytes();
        assertThat(McpttInfo.in(SipMessage.parse(Secrets.maskedSip(message)).bodies()))
                .contains(info.with(Parameter.ACCESS_TOKEN, "******"));
    }

    @Test
    void aBodyThatIsAllKeyOrCompressedGoesWhole() {
        assertThat(masked(HEAD + "c:\r\n Application/MIKEY\r\nl: 5\r\n\r\na\r\n b"))
                .endsWith("l: 5\r\n\r\n*****");
        assertThat(masked(HEAD + "Content-Encoding: gzip\r\n\r\nabc")).endsWith("gzip\r\n\r\n***");
    }

    @Test
    void anElementThatIsNotClosedHidesTheRestOfItsBodyButNoOtherHeader() {
        assertThat(masked(HEAD + "Warning: <mcptt-access-token>ZZ\r\nl: 9\r\n\r\n<token>ZZ"))
                .endsWith(">**\r\nl: 9\r\n\r\n<token>**");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<token ",
                "<token a=\"\" ",
                "<",
                "%25",
                "eyJ",
                "a\n ",
                "token",
                "\nc:",
                "\ne: a",
                "&#0",
                "?token=",
                "\n--a",
                "a=crypto:\n ",
                "\u0000"
            })
    void theLargestMessageOfOnePatternOverflowsNoStack(String pattern) {
        String message = pattern.repeat(256 * 1024 / pattern.length());
        assertThat(masked(message)).hasSameSizeAs(message);
    }

    @Property(seed = "5")
    void connectLosesItsKeyAloneAndOneCutShortShowsNoneOfIt(@ForAll long seed) {
        Random random = new Random(seed);
        int length = 1 + random.nextInt(McpcField.MAX_MIKEY_BYTES);
        McpcMessage connect = McpcMessage.connect(new McpcField.SessionIdentity(1, "sip:call@127.0.0.1"));
        byte[] datagram =
                connect.with(McpcField.PCK_I_MESSAGE, "5a".repeat(length)).toBytes(1);

        assertThat(McpcMessage.read(ByteBuffer.wrap(Secrets.maskedDatagram(datagram))))
                .containsExactly(connect.with(McpcField.PCK_I_MESSAGE, "2a".repeat(length)));
        byte[] cut = Arrays.copyOf(datagram, random.nextInt(datagram.length));
        assertThat(Secrets.maskedDatagram(cut)).hasSameSizeAs(cut);
        assertThat(new String(Secrets.maskedDatagram(cut), ISO_8859_1)).doesNotContain("ZZ");
    }

    private static String masked(String message) {
        return new String(Secrets.maskedSip(message.getBytes(ISO_8859_1)), ISO_8859_1);
    }

    private static String secret(Random random) {
        return random.ints(8 + random.nextInt(60), 0, 3)
                .mapToObj(i -> "ZQJ".substring(i, i + 1))
                .collect(Collectors.joining());
    }

    /** Upper case would make a Z of the test's own, and CDATA has only one spelling. */
    private static String spelt(String text, Random random) {
        return text.contains("CDATA") || text.contains("--b")
                ? text
                : text.chars()
                        .mapToObj(letter -> Character.toString(
                                letter != 'z' && random.nextInt(4) == 0 ? Character.toUpperCase(letter) : letter))
                        .collect(Collectors.joining());
    }

    /** All that a URI must escape, and some letters too. */
    private static String escaped(String text, Random random) {
        HexFormat hex = random.nextBoolean() ? HexFormat.of() : HexFormat.of().withUpperCase();
        return text.chars()
                .mapToObj(letter -> Character.isLetterOrDigit(letter) && random.nextInt(8) > 0
                        ? Character.toString(letter)
                        : "%" + hex.toHexDigits((byte) letter))
                .collect(Collectors.joining());
    }

    private static String plain(String text) {
        return Pattern.compile("%(?:25)?(\\p{XDigit}{2})")
                .matcher(text.replace("\u0000", "").replace("&#37;", "%"))
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }
}
