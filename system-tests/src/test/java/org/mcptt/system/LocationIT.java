package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.DISPATCHER;
import static org.mcptt.system.Names.FIRE;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.server.Target;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.command.AffiliationCommand;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;

/** Location management (TS 24.379 13.2, 6.3.2.4). */
class LocationIT extends EmergencyTest {
    private static final Path RESOURCES =
            ReferenceFiles.projectRoot().resolve("system-tests/src/test/resources/org/mcptt/system");
    private static final TestServer SERVER = new TestServer(
            "location",
            Map.of(
                    "sip.direct",
                    "true",
                    "location.period",
                    "2m",
                    "location.triggers",
                    RESOURCES.resolve("triggers.xml").toString(),
                    "location.areas",
                    RESOURCES.resolve("areas.geojson").toString()));
    private static final Identity RESCUE = Names.id("rescue-prearranged");
    private static final String EARLY_TYPE = "application/vnd.3gpp.location-info+xml";
    private static final String ASKING = "<Request RequestId='spy'/>";
    private static final String CONFIGURING =
            "<Configuration><TriggeringCriteria><PeriodicReport TriggerId='spy'>1</PeriodicReport></TriggeringCriteria></Configuration>";

    @Override
    TestServer testServer() {
        return SERVER;
    }

    @AfterAll
    static void stopServer() {
        SERVER.stop();
    }

    /** A Report of {@link Wire#POSITION}. */
    private static String report(String id) {
        return "<Report ReportID='" + id
                + "' ReportType='Emergency'><CurrentLocation><CurrentCoordinate><longitude>16771390</longitude>"
                + "<latitude>4800147</latitude></CurrentCoordinate></CurrentLocation></Report>";
    }

    private static BodyPart part(String type, String content) {
        return new BodyPart(
                type,
                ("<location-info xmlns='urn:3gpp:ns:mcpttLocationInfo:1.0'>" + content + "</location-info>")
                        .getBytes(UTF_8));
    }

    private static Request adding(Request request, BodyPart... parts) {
        return request.with(new Bodies(Stream.concat(Stream.of(parts), request.bodies().parts().stream())
                .toList()));
    }

    private JsonNode kept(Radio radio) {
        List<JsonNode> found = new Operator(server())
                .list("locations/" + radio.user()).stream()
                        .filter(item -> item.required("client")
                                .asText()
                                .equals(radio.clientId().value()))
                        .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    private void assertKept(Radio radio, String reportId) {
        eventually(() -> assertThat(kept(radio).required("report-id").asText()).isEqualTo(reportId));
    }

    private Wire fromParticipatingFunction(Inbox<SipMessage> inbox, Radio radio) {
        return wire(inbox.await("a MESSAGE"))
                .matches("^MESSAGE " + radio.publicIdentity() + " ")
                .matches("Accept-Contact: .*g.3gpp.icsi-ref=.*;require;explicit")
                .header("P-Asserted-Identity", "<" + lab.target().participating() + ">")
                .header("P-Asserted-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt")
                .uri("mcptt-request-uri", radio.user());
    }

    @Test
    void theConfigurationOfTheSettingsAndTheFileFollowsEitherLogOn() {
        Radio alice = ready(ALICE);
        Radio bob = lab.radio(RadioOptions.of(BOB).direct().at(Loopback.address(2)));
        bob.publishAuthorisation();

        for (Radio radio : List.of(alice, bob)) {
            fromParticipatingFunction(radio.location().configurations(), radio)
                    .matches("<Configuration ConfigScope=\"Full\">")
                    .matches("<PeriodicReport TriggerId=\"period\">120<")
                    .matches("<AnyCellChange TriggerId=\"cell\"/>");
            assertThat(radio.location().configuration()).isPresent();
        }
    }

    /** The codes were worked out with exact fractions. */
    @ParameterizedTest
    @CsvSource({
        "3325262, 6508175, 35.6762, 139.6503",
        "3794707, 13328286, 40.7128, -74.006",
        "11545408, 7046864, -33.8688, 151.2093",
        "10523676, 14765213, -22.9068, -43.1729"
    })
    void aReportFromEachHemisphereIsListedInDegrees(String north, String east, double latitude, double longitude) {
        Radio alice = ready(ALICE);
        BodyPart report = part(EARLY_TYPE, report("1").replace("4800147", north).replace("16771390", east));

        assertResponse(
                alice.send(alice.requests()
                        .to("MESSAGE", lab.target().participating().toString())
                        .with(report)),
                200);

        assertThat(kept(alice).at("/position/latitude").asDouble()).isCloseTo(latitude, within(0.000_012));
        assertThat(kept(alice).at("/position/longitude").asDouble()).isCloseTo(longitude, within(0.000_023));
        assertThat(new Operator(server()).list("locations?limit=2")).contains(kept(alice));
    }

    @Test
    void anOperatorAsksForAReportAndIsAudited() {
        Operator operator = new Operator(server());
        Radio alice = ready(ALICE);
        alice.location().moveTo(-45, 90);

        HttpResponse<String> response =
                operator.send("POST", "locations/" + ALICE + "/requests?client=" + alice.clientId());

        assertThat(response.statusCode()).isEqualTo(202);
        String id = Operator.json(response.body()).at("/requests/0/request-id").asText();
        fromParticipatingFunction(alice.location().requests(), alice).matches("<Request RequestId=\"" + id + "\"/>");
        assertKept(alice, id);
        assertThat(kept(alice).at("/position/latitude").asDouble()).isEqualTo(-45);
        assertThat(operator.send("POST", "locations/" + BOB + "/requests").statusCode())
                .isEqualTo(409);
        assertThat(operator.send("POST", "locations/" + Names.UNKNOWN + "/requests")
                        .statusCode())
                .isEqualTo(404);
        assertThat(operator.send("POST", "locations/" + ALICE + "/requests", "wrong")
                        .statusCode())
                .isEqualTo(401);
        eventually(() -> assertThat(operator.rows("audit", "action", "user", "group", "actor"))
                .filteredOn(row -> row.startsWith("location-"))
                .containsExactly("location-requested " + ALICE + " null admin"));
    }

    @Test
    void aRadioIsToldOfTheAreasThatItEntersAndLeaves() {
        Radio alice = ready(ALICE);
        Inbox<SipMessage> told = alice.location().areaNotifications();

        alice.location().moveTo(-16.8, 179.9).report("distance");
        fromParticipatingFunction(told, alice).matches("<emergency-alert-area-ind>true<");
        alice.location().moveTo(-16.8, -179.9).report("distance");
        alice.location().moveTo(-16.8, 0).report("distance");
        fromParticipatingFunction(told, alice).matches("<emergency-alert-area-ind>false<");

        alice.location().moveTo(55.95, -3.19).report("period");
        fromParticipatingFunction(told, alice)
                .matches("<group-geo-area-ind>true<")
                .matches("<associated-group-id[^>]*>(<mcpttURI>)?" + FIRE + "<");
        alice.location().moveTo(55.95, 3.19).report("period");
        fromParticipatingFunction(told, alice).matches("<group-geo-area-ind>false<");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReportIsKeptFromEveryRequestOfEitherSideOfACall(boolean direct) {
        Radio alice =
                ready(direct ? RadioOptions.of(ALICE).direct().at(Loopback.address(2)) : RadioOptions.of(ALICE), FIRE);
        Radio bob = ready(direct ? RadioOptions.of(BOB).direct().at(Loopback.address(3)) : RadioOptions.of(BOB), FIRE);
        ready(CAROL, FIRE);
        ready(DISPATCHER, FIRE);
        Request refer = alice.requests()
                .to("REFER", "sip:pre-established@" + Target.DEFAULT_DOMAIN)
                .with("Refer-To", "<" + FIRE + ">");
        assertResponse(alice.send(refer.with(part(EARLY_TYPE, report("REFER")))), 400);
        assertKept(alice, "REFER");

        Call calling = alice.dial(
                        alice.location()
                                .moveTo(45, 90)
                                .attachTo(alice.requests().groupCall(SessionType.PREARRANGED, FIRE)),
                        Key.UP)
                .requireAnswered();
        assertThat(kept(alice).at("/position/longitude").asDouble()).isEqualTo(90);
        IncomingCall called = bob.awaitCall();
        wire(called.invitation()).withoutLocation();
        eventually(() -> assertThat(bob.send(called.request("UPDATE")).status()).isEqualTo(200));

        for (Map.Entry<Radio, Call> side : List.of(Map.<Radio, Call>entry(bob, called), Map.entry(alice, calling))) {
            // A core need not assert the identity again within a dialog.
            BiFunction<Request, String, Request> reporting =
                    (request, id) -> request.without("P-Asserted-Identity").with(part(EARLY_TYPE, ASKING + report(id)));
            assertResponse(side.getValue().reinvite(request -> reporting.apply(request, "re-INVITE")), 200);
            assertKept(side.getKey(), "re-INVITE");
            for (String method : List.of("UPDATE", "INFO", "BYE")) {
                assertResponse(
                        side.getKey().send(reporting.apply(side.getValue().request(method), method)), 200);
                assertKept(side.getKey(), method);
            }
        }
    }

    /** Each way to put a Request and a Configuration beside a Report into a request. */
    static Stream<Arguments> disguises() {
        BiFunction<Request, String, Request> apart = (request, id) -> adding(
                request,
                part(LocationReport.TYPE, ASKING),
                part(EARLY_TYPE, CONFIGURING),
                part(LocationReport.TYPE, report(id)));
        BiFunction<Request, String, Request> together = (request, id) ->
                adding(request.without("Accept-Contact"), part(EARLY_TYPE, CONFIGURING + report(id) + ASKING));
        BiFunction<Request, String, Request> nested = (request, id) -> {
            String prefixed = part(EARLY_TYPE, ASKING.replace("Request ", "REQUEST ") + CONFIGURING + report(id))
                    .text()
                    .replaceAll("<(/?)", "<$1x:")
                    .replace("xmlns", "xmlns:x");
            return adding(
                    request,
                    new BodyPart(
                            "multipart/related;boundary=inner",
                            ("--inner\r\nContent-Type: Application/VND.3GPP.MCPTT-Location-Info+XML;charset=UTF-8\r\n\r\n"
                                            + prefixed + "\r\n--inner--\r\n")
                                    .getBytes(UTF_8)));
        };
        return Stream.of(
                Arguments.of("in parts of their own", apart),
                Arguments.of("in one document, with no Accept-Contact", together),
                Arguments.of("nested, prefixed and in another case", nested));
    }

    /** 13.2.5. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("disguises")
    void noClientCanAskAnotherForItsLocation(String how, BiFunction<Request, String, Request> disguise) {
        // A radio that is told that it has entered an alert area raises an alert, with its location.
        BiFunction<Request, String, Request> spying = (request, id) ->
                disguise.apply(request.withInfo(info -> info.with(Parameter.EMERGENCY_ALERT_AREA_IND, true)), id);
        Radio alice = ready(ALICE, RESCUE);
        Radio bob = ready(BOB, RESCUE);
        Radio dispatcher = ready(DISPATCHER);

        Request plain = alice.requests()
                .to("MESSAGE", lab.target().participating().toString())
                .withInfo(info -> info.with(Parameter.REQUEST_URI, BOB));
        assertResponse(alice.send(plain.with(part(EARLY_TYPE, ASKING))), 200);
        assertResponse(alice.send(spying.apply(plain, "plain")), 200);
        assertKept(alice, "plain");

        Request command =
                dispatcher.requests().affiliationCommand(BOB, new AffiliationCommand(List.of(FIRE), List.of()));
        assertResponse(dispatcher.send(spying.apply(command, "command")), 200);
        wire(bob.messages().await("the command")).matches("<group>" + FIRE);
        assertKept(dispatcher, "command");

        assertResponse(alice.send(spying.apply(alice.requests().emergencyMessage(RESCUE, Ask.alert()), "alert")), 200);
        nextMessage(bob, RESCUE).by(ALICE).withAlertDetails().matches("ReportID=\"alert\"");
        assertKept(alice, "alert");

        Ask emergency = Ask.emergency().withAlert();
        Call call = alice.dial(
                        spying.apply(alice.requests().groupCall(SessionType.PREARRANGED, RESCUE, emergency), "INVITE"),
                        Key.UP)
                .requireAnswered();
        IncomingCall invited = bob.awaitCall();
        wire(invited.invitation()).withOffer().withAlertDetails().matches("ReportID=\"INVITE\"");
        assertKept(alice, "INVITE");

        call.ask(Ask.cancelEmergency().andCancelAlert(), Key.UP, request -> spying.apply(request, "cancel"))
                .requireAccepted();
        next("INVITE", invited).withOffer().indicators("emergency-ind=false alert-ind=false");
        call.ask(emergency, Key.UP, request -> spying.apply(request, "upgrade")).requireAccepted();
        next("INVITE", invited).withOffer().withAlertDetails().matches("ReportID=\"upgrade\"");

        for (String method : List.of("UPDATE", "INFO", "BYE")) {
            assertResponse(alice.send(spying.apply(call.request(method), method)), 200);
            assertKept(alice, method);
        }
        invited.awaitEnd();

        assertThat(lab.trace().packets())
                .filteredOn(packet -> packet.fromServer() && packet.isSip())
                .extracting(packet -> new String(packet.bytes(), UTF_8))
                .allSatisfy(text -> assertThat(text).doesNotContainPattern("(?i)[\"']spy|RequestId|area-ind"));
        assertThat(bob.location().configurations().all()).hasSize(1);
        assertThat(bob.location().requests().all()).isEmpty();
    }
}
