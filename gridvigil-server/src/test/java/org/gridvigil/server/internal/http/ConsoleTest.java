package org.gridvigil.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.Browser;
import org.gridvigil.testkit.Needs;
import org.gridvigil.testkit.ThreePmus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The console in Chromium. */
class ConsoleTest {

    @TempDir
    Path folder;

    private static void tabTo(Browser browser, String id) {
        for (int presses = 0; presses < 20 && !id.equals(browser.eval("document.activeElement.id")); presses++) {
            browser.press(Keys.TAB);
        }
        assertThat(browser.eval("document.activeElement.id")).isEqualTo(id);
    }

    @Test
    void anOperatorReadsAndAcknowledgesByKeyboardAndSeesALostConnection() throws IOException {
        try (TestService service = TestService.in(folder)
                        .pauseAfterRows(300)
                        .start(TestSource.demonstration(MonitorConfig.builder().build()));
                Browser browser = new Browser(service.url())) {
            browser.awaitText("SIMULATION");
            service.playUntilRow(350);
            service.awaitSteps(350);
            browser.awaitText("▲ 1 open incident: False data and jamming on 3 meters");
            browser.screenshot("overview");
            tabTo(browser, "open-3");
            browser.press(Keys.ENTER);
            browser.awaitText("read (thin, dotted) against recovered");
            assertThat(browser.text()).contains("P:26-30", "MW too high", "step 310 (2025-07-02T01:45:00Z)");
            browser.awaitTrue(
                    "document.activeElement.id === 'incident' && Overview.map.view.$('.marked').length === 3");
            browser.screenshot("console");

            tabTo(browser, "note");
            browser.press("Called <b>substation</b>", Keys.ENTER);
            browser.awaitText("Called <b>substation</b>");
            browser.press(Keys.ESCAPE);
            browser.awaitTrue("document.activeElement.id === 'open-3'");
            assertThat(
                            browser.eval(
                                    "performance.getEntriesByType('resource').every(one => one.name.startsWith(location.origin))"))
                    .isEqualTo(true);
            assertThat(browser.errors()).isEmpty();
            Files.writeString(folder.resolve("report.html"), service.text("api/incidents/3/report.html"));

            service.stop();
            browser.awaitText("Connection lost");
            browser.screenshot("lost");
        }
        try (Browser browser = new Browser(folder.resolve("report.html").toUri().toString())) {
            assertThat(browser.text()).contains("P:26-30", "Called <b>substation</b>", "It began at step 310");
            assertThat(browser.errors()).isEmpty();
            browser.screenshot("evidence");
        }
    }

    @Test
    void afterSigningInNamesFromDevicesAreShownAsText() throws IOException {
        String token = "0123456789abcdef";
        try (ThreePmus pmus = new ThreePmus(folder);
                TestService service = TestService.in(folder).token(token).start(TestSource.devices(pmus));
                Browser browser = new Browser(service.url())) {
            browser.awaitText("Access token");
            tabTo(browser, "token");
            browser.press(token, Keys.ENTER);
            browser.awaitText("✓ No open incident");
            pmus.shift(2000);
            browser.awaitText("<img src=x>|a=b.V.mag");

            assertThat(browser.eval("document.images.length")).isEqualTo(0L);
            assertThat(browser.eval("document.cookie")).isEqualTo("");
            browser.screenshot("devices");
        }
    }

    @Test
    @Tag("slow")
    void drawsAllOfTwoThousandBuses() throws IOException {
        MonitorConfig config = MonitorConfig.builder()
                .grid(Needs.shared("cases/matpower/case_ACTIVSg2000.m"))
                .build();
        try (TestService service = TestService.in(folder).pauseAfterRows(90).start(TestSource.demonstration(config));
                Browser browser = new Browser(service.url())) {
            browser.awaitTrue("Overview.map.view?.$('.marked').length > 0");

            assertThat(browser.eval("Overview.map.view.nodes().length")).isEqualTo(2000L);
            assertThat(browser.errors()).isEmpty();
            browser.screenshot("2000-buses");
        }
    }
}
