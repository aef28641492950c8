package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.emergency.Priority;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.server.Target;
import org.mcptt.protocol.Identity;
import org.openqa.selenium.Keys;

/** The web console in a real browser, beside radios. */
class ConsoleIT extends ConsoleTest {
    private static final Identity RESCUE = Names.id("rescue-prearranged");
    private static final String BANNER = ".banner";

    @Test
    void anEmergencyAppearsAndIsCancelledFromItsLadder() {
        Radio alice = ready(ALICE, RESCUE);
        Radio bob = ready(BOB, RESCUE);
        browser.visit("", "Overview");
        browser.awaitText(".urgent", "No emergencies or alerts");
        browser.awaitText("#contact", "Live");
        // With the page's clock stopped no poll falls due, so only the event stream can bring the news.
        browser.driver()
                .executeScript("window.realNow = Date.now; const stopped = Date.now(); Date.now = () => stopped");

        List<Call> legs;
        try {
            legs = priorityCall(Kind.PREARRANGED, RESCUE, Ask.emergency().withAlert(), alice, bob);
            browser.awaitText(".card.emergency", "rescue-prearranged", "Alice Example");
            browser.awaitText(".card.alert", "Alice Example", "Example Fire & Rescue");
            assertThat(browser.driver().getTitle()).contains("1 EMERGENCY, 1 ALERT");

        } finally {
            // This fails if the page has been reloaded.
            browser.driver().executeScript("Date.now = realNow");
        }

        browser.click(".card.emergency", "Ladder");
        browser.awaitText(".rung.sip", "INVITE", "200");
        browser.awaitText(".rung.floor", "Granted", "Taken");
        browser.click(".rung");
        browser.awaitText(".reader pre", "INVITE sip:", "emergency-ind");
        browser.press(Keys.ARROW_DOWN);
        browser.awaitText(".rung:nth-child(3)[aria-selected=true]:focus", ":");

        browser.click(BANNER, "Cancel emergency");
        browser.press(Keys.ESCAPE);
        browser.awaitNone("dialog");
        assertThat(priorityAtServer(RESCUE)).isEqualTo(Priority.EMERGENCY);
        browser.click(BANNER, "Cancel emergency");
        browser.click("dialog", "Cancel emergency");
        assertAgreed(RESCUE, Priority.NORMAL, alice, bob);
        browser.click(BANNER, "Cancel alert");
        browser.click("dialog", "Cancel alert");
        eventually(() -> assertThat(bob.emergency().alerts(RESCUE)).isEmpty());
        browser.awaitNone(BANNER);
        assertThat(browser.driver().getTitle()).endsWith("Ladder · MCPTT").doesNotContain("EMERGENCY", "ALERT");

        browser.click(".tabs", "Call");
        browser.awaitText(".timeline", "Alice Example");
        browser.click(".heading", "End call");
        browser.click("dialog", "End call");
        legs.forEach(Call::awaitEnd);
        browser.awaitText(".heading", "Ended: by an operator");
        browser.visit("audit", "Audit");
        browser.awaitText("tbody", "Emergency ended", "night");
    }

    @Test
    void aConfirmationDoesNotCancelWhatWasDeclaredAfterItOpened() {
        Radio alice = ready(ALICE, RESCUE);
        Radio bob = ready(BOB, RESCUE);
        leaveBehind(Kind.PREARRANGED, Ask.imminentPeril(), alice, bob);
        browser.visit("", "Overview");
        browser.click(".card.imminent-peril", "Cancel imminent peril");

        priorityCall(Kind.PREARRANGED, RESCUE, Ask.emergency(), bob, alice);
        browser.click("dialog", "Cancel imminent peril");

        browser.awaitText("dialog", "It is not cancelled");
        browser.press(Keys.ESCAPE);
        assertThat(priorityAtServer(RESCUE)).isEqualTo(Priority.EMERGENCY);
    }

    @Test
    void aMemberWithAnOddIdIsAddedOnlyByAddAndLeavesTheCallWhenRemoved() {
        Identity odd = Identity.of("sip:+44/7%25@" + Target.DEFAULT_DOMAIN);
        Identity group = Names.id("edited");
        operator().put("users/" + encoded(odd), "{'name': 'Odd'}");
        operator()
                .put(
                        "groups/" + group,
                        "{'type': 'prearranged', 'members': ['" + ALICE + "', '" + BOB + "', '" + CAROL + "']}");
        List<Call> legs = groupCall(group, ready(ALICE, group), ready(BOB, group), ready(CAROL, group));
        browser.visit("groups/" + encoded(group) + "/edit", "Edit");

        browser.click("[aria-label='Remove Carol Example']");
        browser.type("new-member", odd.toString());
        browser.click("form", "Save");
        assertThat(browser.find("[name=new-member]").getDomProperty("validationMessage"))
                .contains("Press Add");
        browser.type("new-member", odd.toString() + Keys.ENTER);
        browser.awaitText("tbody", "Odd");
        browser.click("form", "Save");

        assertThat(legs.get(2).awaitEnd()).isEqualTo("BYE");
        assertThat(entry("groups/" + group).get("members").findValuesAsText("id"))
                .containsExactly(ALICE.toString(), BOB.toString(), odd.toString());
        browser.awaitNone("[name=new-member]");
        browser.visit("users/" + encoded(odd), "Odd");
    }

    @Test
    void aUsersPageSaysWhyACallFailedAndWhereTheRadioIs() {
        Radio carol = ready(CAROL);
        browser.visit("refusals", "Refusals");
        browser.press("/", "carol ex", Keys.ENTER);
        browser.awaitText("main h1", "Carol Example");

        assertResponse(dial(carol, Names.id("waits")).response(), 403, 120);
        JsonNode refusal = operator().list("refusals?user=" + CAROL).get(0);
        browser.awaitText(
                ".entry", refusal.get("cause").asText(), refusal.get("remedy").asText());

        carol.location().moveTo(51.5, -0.125);
        browser.click("main", "Request location");
        browser.awaitText(".facts", "51.49999° N, 0.12501° W");
        // The tile of that place, by the usual formula for Web Mercator.
        eventually(() -> assertThat(TILES).contains("/15/16372/10897.svg"));
        assertThat(browser.texts(".credit")).containsExactly(HOSTILE);

        browser.click("main", "Log off");
        browser.click("dialog", "Log off");
        browser.awaitText(".heading", "Not logged on");
        browser.click(".entry", "Ladder");
        browser.awaitText(".reader pre", "SIP/2.0 403");
    }

    @Test
    void aHostileNameStaysTextOnEveryPage() {
        Identity user = Names.id("hostile");
        Identity group = Names.id("hostile-group");
        browser.visit("users/new", "New user");
        browser.type("entry-id", "hostile");
        browser.type("name", HOSTILE);
        browser.type("organisation", "=1+1");
        browser.click("[value=activate-emergency-alert]");
        browser.click("form", "Create user");
        browser.awaitText(".heading", HOSTILE, "=1+1");
        browser.visit("groups/new", "New group");
        browser.type("entry-id", "hostile-group");
        browser.type("name", HOSTILE);
        browser.type("new-member", "hostile" + Keys.ENTER);
        browser.awaitText("tbody", HOSTILE);
        browser.type("new-member", "Bob Example" + Keys.ENTER);
        browser.awaitText("tbody", "Bob Example bob");
        browser.click("[value=emergency-alert]");
        browser.click("form", "Create group");
        browser.awaitText("main h1", HOSTILE);

        Radio hostile = ready(user, group);
        groupCall(group, hostile, ready(BOB, group));
        hostile.ask(group, Ask.alert()).requireAccepted();
        dial(hostile, RESCUE).response();
        String call = "calls/"
                + encoded(
                        operator().list("calls?state=running").get(0).get("id").asText());
        browser.awaitText(BANNER, HOSTILE);
        for (String page : List.of(
                "",
                "calls",
                call,
                call + "/ladder",
                "refusals",
                "users?q=onerror",
                "users/" + encoded(user),
                "groups",
                "groups/" + encoded(group),
                "groups/" + encoded(group) + "/edit",
                "audit")) {
            browser.visit("password", "Your password");
            browser.visit(page, "");
            browser.awaitText("main", HOSTILE);
            assertThat(browser.texts("img[src=x]")).as(page).isEmpty();
        }
        browser.visit("aliases", "Functional aliases");
        browser.awaitText("tbody", "Incident commander");
        browser.visit("audit/changes", "Audit");
        browser.awaitText("tbody", "night", group.toString());
    }

    @Test
    void anEditKeepsWhatTheFormDoesNotShowAndNeverOverwritesAnothers() {
        expectedComplaint = "status of 412";
        String route = "users/" + encoded(Names.id("runner"));
        ObjectNode expected = (ObjectNode) entry(route);
        browser.visit(route + "/edit", "Edit");
        browser.type("name", "Runner 1");
        browser.click("form", "Save");
        browser.awaitText(".heading", "Runner 1", "Not logged on");
        assertThat(entry(route)).isEqualTo(expected.put("name", "Runner 1"));
        assertThat(expected.get("max-private-calls").asInt()).isOne();

        browser.click(".heading", "Edit");
        browser.type("name", "Runner 2");
        String first = browser.driver().getWindowHandle();
        browser.openTab(base().resolve("#/" + route + "/edit"));
        browser.type("organisation", "Couriers" + Keys.ENTER);
        browser.awaitText(".heading", "Couriers");
        browser.driver().close();
        browser.driver().switchTo().window(first);
        browser.click("form", "Save");
        browser.awaitText("[role=alert]", "Someone else has changed this user");
        assertThat(browser.find("[name=name]").getDomProperty("value")).isEqualTo("Runner 2");
        assertThat(entry(route)).isEqualTo(expected.put("organisation", "Couriers"));
    }

    @Test
    void anImportShowsItsDifferenceBeforeItChangesAnything(@TempDir Path folder) throws IOException {
        Identity user = Names.id("imported");
        String route = "users/" + encoded(user);
        Path file = Files.writeString(folder.resolve("crew.csv"), "id;name\n" + user + ";" + HOSTILE + "\n");
        browser.visit("provisioning", "Import");
        browser.find("[name=file]").sendKeys(file.toString());
        browser.click("main", "Check the file");
        browser.awaitText("[aria-label=Difference]", "Added", user.toString(), HOSTILE);
        assertThat(operator().send("GET", route).statusCode()).isEqualTo(404);

        browser.click("main", "Apply");
        browser.click("dialog", "Import");
        browser.awaitText("main", "The file is imported");
        assertThat(entry(route).get("name").asText()).isEqualTo(HOSTILE);

        browser.visit(route + "/edit", "Edit");
        browser.click(".heading", "Delete user");
        browser.click("dialog", "Delete user");
        browser.awaitText("main h1", "Users");
        assertThat(operator().send("GET", route).statusCode()).isEqualTo(404);
    }

    @Test
    void anUpdateLeavesTheFocusAndTheTypingAlone() {
        browser.visit("users", "Users");
        browser.type("q", "Bob Ex");
        browser.patiently(() ->
                assertThat(browser.texts("tbody tr")).singleElement().asString().contains("Not logged on"));
        browser.type("group", "half a wor");

        ready(BOB);
        browser.awaitText("tbody", "Logged on");
        assertThat(browser.find("[name=group]:focus").getDomProperty("value")).isEqualTo("half a wor");
        browser.type("group", Keys.BACK_SPACE.toString());
    }

    @Test
    void aLostServerNeverReadsAsAllIsWell() {
        expectedComplaint = "ERR_BLOCKED_BY";
        browser.visit("", "Overview");
        browser.awaitText(".urgent", "No emergencies or alerts");

        browser.cutOff(true);
        try {
            ready(ALICE).ask(RESCUE, Ask.alert()).requireAccepted();
            browser.awaitText("[role=alert]", "No contact with the server");
            // The stream is still open, as when a cluster cannot list its emergencies.
            ready(BOB).ask(RESCUE, Ask.alert()).requireAccepted();
            browser.awaitText(".card.alert", "alice", "bob");
            assertThat(browser.driver().getTitle()).startsWith("NO CONTACT");
            assertThat(browser.texts(".urgent"))
                    .singleElement()
                    .asString()
                    .contains("not known")
                    .doesNotContain("No emergencies");
        } finally {
            browser.cutOff(false);
        }
        browser.awaitText(".card.alert", "Alice Example");
        browser.awaitNone(".lost");
    }

    @Test
    void aFormOutlastsTheEndOfItsSession() {
        expectedComplaint = "status of 401";
        browser.visit("users/new", "New user");
        browser.type("entry-id", "latecomer");
        browser.driver().manage().deleteAllCookies();
        browser.press(Keys.ENTER);
        browser.awaitText(".gate", "Your session has ended");
        assertThat(browser.driver().getTitle()).startsWith("NOT WATCHING");

        browser.type("name", "night");
        browser.type("password", PASSWORD + Keys.ENTER);
        browser.click("form", "Create user");
        browser.awaitText("main h1", Names.id("latecomer").toString());
    }

    @Test
    void aViewerIsOfferedNoChange() {
        ready(ALICE).ask(RESCUE, Ask.alert()).requireAccepted();
        signInAs("visitor");
        try {
            browser.visit("users/" + encoded(ALICE), "Alice Example");
            browser.awaitText(BANNER, "Alice Example");
            assertThat(browser.texts("a, button"))
                    .contains("Sign out")
                    .doesNotContain("Cancel alert", "Log off", "Request location", "Edit", "Accounts");
            browser.visit("accounts", "Not for your role");
        } finally {
            signInAs("night");
        }
    }

    @Test
    void theFilesAreKeptByTheirTagsUnderAStrictPolicy() throws IOException, InterruptedException {
        HttpClient http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
        for (String path : List.of("", "console/main.js")) {
            HttpRequest.Builder request =
                    HttpRequest.newBuilder(base().resolve(path)).timeout(Inbox.PATIENCE);
            String tag = http.send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .headers()
                    .firstValue("ETag")
                    .orElseThrow();
            HttpResponse<Void> again =
                    http.send(request.header("If-None-Match", tag).build(), HttpResponse.BodyHandlers.discarding());
            assertThat(again.statusCode()).isEqualTo(304);
            assertThat(again.headers().allValues("Cache-Control")).containsExactly("no-cache");
        }

        expectedComplaint = "TrustedHTML";
        browser.visit("aliases", "Functional aliases");
        assertThat(browser.driver()
                        .executeScript("try { document.body.innerHTML = '<b>'; } catch (e) { return e.name; }"))
                .isEqualTo("TypeError");
        assertThat(browser.complaints())
                .as("that violations are seen")
                .anyMatch(line -> line.contains(expectedComplaint));
    }
}
