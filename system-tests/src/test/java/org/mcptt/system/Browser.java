package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.mcptt.lab.net.Inbox;
import org.mcptt.testing.Programs;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, worked as a user works the console: by the words on the screen. Each step waits for its target. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    /** Both programs are named, so Selenium looks for neither and downloads nothing. */
    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.require("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1440,1000");
        if (Programs.isRoot()) {
            options.addArguments("--no-sandbox");
        }
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        logs.enable(LogType.PERFORMANCE, Level.ALL);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Programs.require("chromedriver").toFile())
                        .build(),
                options);
    }

    ChromeDriver driver() {
        return driver;
    }

    /** Goes to a place in the console, with no reload, and waits for the page of that heading. */
    void visit(String place, String heading) {
        driver.executeScript("location.hash = arguments[0]", "#/" + place);
        awaitText("main h1", heading);
    }

    void openTab(URI url) {
        driver.switchTo().newWindow(WindowType.TAB).get(url.toString());
    }

    /** Clicks the link or button with this text, within the elements that the selector finds. */
    void click(String within, String text) {
        patiently(() -> driver.findElements(By.cssSelector(within + " :is(a, button)")).stream()
                .filter(element -> element.getText().equals(text))
                .findFirst()
                .orElseThrow(() -> new AssertionError("there is no " + text + " in " + within))
                .click());
    }

    void click(String selector) {
        patiently(() -> find(selector).click());
    }

    /** Types over what the control of this name holds. */
    void type(String name, String text) {
        patiently(() -> find("[name=" + name + "]").sendKeys(Keys.chord(Keys.CONTROL, "a"), text));
    }

    /** Presses keys wherever the focus is. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** The text of each element that the selector finds now. */
    List<String> texts(String selector) {
        Object texts = driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector);
        return ((List<?>) texts).stream().map(String::valueOf).toList();
    }

    void awaitText(String selector, String... parts) {
        patiently(() ->
                assertThat(String.join("\n", texts(selector))).as(selector).contains(parts));
    }

    void awaitNone(String selector) {
        patiently(() -> assertThat(texts(selector)).as(selector).isEmpty());
    }

    void patiently(Runnable step) {
        await().atMost(Inbox.PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step::run);
    }

    /** Script errors, policy violations and failed requests, since this was last asked. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    /** The URLs that pages have asked the network for, since this was last asked. */
    List<String> requests() {
        return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                .map(entry -> Operator.json(entry.getMessage()).path("message"))
                .filter(message -> message.path("method").asText().equals("Network.requestWillBeSent"))
                .map(message -> message.at("/params/request/url").asText())
                .filter(url -> url.matches("(?s)(http|ws)s?:.*"))
                .toList();
    }

    /** Has every request to the API fail, or work again, as when a cable is pulled. */
    void cutOff(boolean cut) {
        driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", cut ? List.of("*/api/v1/*") : List.of()));
    }

    void screenshot(Path file) throws IOException {
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
