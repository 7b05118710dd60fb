package org.gridvigil.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A headless Chromium that makes no requests of its own. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    public Browser(String address) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--window-size=1400,1130");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Needs.program("chromedriver").toFile())
                        .build(),
                options);
        driver.get(address);
    }

    /** Returns the value of a JavaScript expression. */
    public @Nullable Object eval(String expression) {
        return driver.executeScript("return " + expression);
    }

    /** Presses keys on whatever has the focus. */
    public void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Saves what is on the screen under {@code target/screenshots}. */
    public void screenshot(String name) throws IOException {
        Path folder = Files.createDirectories(Needs.ROOT.resolve("target").resolve("screenshots"));
        Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    public String text() {
        return String.valueOf(eval("document.body.innerText"));
    }

    public void awaitText(String wanted) {
        try {
            Await.until(wanted, () -> text().contains(wanted));
        } catch (AssertionError e) {
            throw new AssertionError(text() + errors(), e);
        }
    }

    /** Waits until a JavaScript expression is true. */
    public void awaitTrue(String expression) {
        Await.until(expression, () -> Boolean.TRUE.equals(eval(expression)));
    }

    /** Returns the errors that the page has logged. */
    public List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
