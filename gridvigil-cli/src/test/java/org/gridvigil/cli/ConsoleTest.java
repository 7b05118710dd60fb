package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.PmuFrames;
import org.gridvigil.testkit.TestPmu;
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

    private static void awaitTrue(Browser browser, String expression) {
        Daemon.await(expression, () -> Boolean.TRUE.equals(browser.eval(expression)));
    }

    @Test
    void anOperatorReadsAndAcknowledgesByKeyboardAndSeesALostConnection() throws IOException {
        try (Daemon service = new Daemon(folder, "serve --port 0 --rate 20");
                Browser browser = new Browser(service.url())) {
            browser.awaitText("SIMULATION");
            browser.awaitText("▲ 1 open incident: False data and jamming on 3 meters");
            browser.screenshot("overview");
            tabTo(browser, "open-3");
            browser.press(Keys.ENTER);
            browser.awaitText("read (thin, dotted) against recovered");
            assertThat(browser.text()).contains("P:26-30", "MW too high", "step 310 (2025-07-02T01:45:00Z)");
            awaitTrue(
                    browser, "document.activeElement.id === 'incident' && Overview.map.view.$('.marked').length === 3");
            browser.screenshot("console");

            tabTo(browser, "note");
            browser.press("Called <b>substation</b>", Keys.ENTER);
            browser.awaitText("Called <b>substation</b>");
            browser.press(Keys.ESCAPE);
            awaitTrue(browser, "document.activeElement.id === 'open-3'");
            assertThat(
                            browser.eval(
                                    "performance.getEntriesByType('resource').every(one => one.name.startsWith(location.origin))"))
                    .isEqualTo(true);
            assertThat(browser.errors()).isEmpty();
            TextFiles.write(folder.resolve("report.html"), service.text("api/incidents/3/report.html"));

            service.terminate();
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
    void namesOffTheWireStayTextBehindASignIn() throws IOException {
        String token = "0123456789abcdef";
        try (Bench bench = new Bench(folder);
                Daemon service = new Daemon(
                        folder,
                        "serve --port 0 --data",
                        folder.resolve("data"),
                        bench.options(),
                        "--token-file",
                        Files.writeString(folder.resolve("token"), token));
                Browser browser = new Browser(service.url())) {
            browser.awaitText("Access token");
            tabTo(browser, "token");
            browser.press(token, Keys.ENTER);
            browser.awaitText("✓ No open incident");
            bench.shift(2000);
            browser.awaitText("<img src=x>|a=b.V.mag");

            assertThat(browser.eval("document.images.length")).isEqualTo(0L);
            assertThat(browser.eval("document.cookie")).isEqualTo("");
            browser.screenshot("devices");
        }
    }

    @Test
    void drawsAllOfTwoThousandBuses() throws IOException {
        try (Daemon service = new Daemon(
                        folder, "serve --port 0 --rate 10 --grid", Needs.shared("cases/matpower/case_ACTIVSg2000.m"));
                Browser browser = new Browser(service.url())) {
            awaitTrue(browser, "Overview.map.view?.$('.marked').length > 0");

            assertThat(browser.eval("Overview.map.view.nodes().length")).isEqualTo(2000L);
            assertThat(browser.errors()).isEmpty();
            browser.screenshot("2000-buses");
        }
    }

    @Test
    void twoRealPmusRunLiveWithTheirProfileAndRaiseNothingUntilOneIsShifted() throws Exception {
        List<byte[]> first = TwoPmus.frames(241);
        List<byte[]> second = TwoPmus.frames(60);
        Path all = folder.resolve("all.csv");
        Run.of("convert", Needs.shared("pmu/C37.118_2PMUsInSync_TCP.pcap"), "--out", all)
                .succeeded();
        Path history = Files.write(
                folder.resolve("history.csv"), Files.readAllLines(all).subList(0, 751));
        Object[] options = {"--grid", Needs.shared("streams/two-pmu/grid.m"), "--meters", TwoPmus.meters(folder)};
        Run.of("calibrate", history, options, "--out", folder.resolve("profile.json"))
                .succeeded();

        for (int shiftedFrom : new int[] {Integer.MAX_VALUE, 1100}) {
            try (TestPmu one = new TestPmu(true, 241, command -> first.subList(0, command == 5 ? 1 : 0));
                    TestPmu other = new TestPmu(true, 60, command -> second.subList(0, command == 5 ? 1 : 0));
                    Daemon service = new Daemon(
                            folder,
                            "serve --port 0 --wait 30000 --source",
                            one.address(),
                            "--source",
                            other.address(),
                            options,
                            "--profile",
                            folder.resolve("profile.json"),
                            "--data",
                            folder.resolve("data" + shiftedFrom))) {
                Daemon.await("both clients", () -> one.isStreaming() && other.isStreaming());
                for (int frame = 1; frame <= 1501; frame++) {
                    ByteBuffer bytes = ByteBuffer.wrap(second.get(frame).clone());
                    one.send(first.get(frame));
                    other.send(
                            PmuFrames.sign(bytes.putFloat(20, bytes.getFloat(20) + (frame >= shiftedFrom ? 0.01f : 0))
                                    .array()));
                    Thread.sleep(1);
                }
                JsonNode status = service.awaitStatus(
                        "all frames", now -> now.get("steps").asInt() == 1501);
                assertThat(status.get("incidents").asInt()).isEqualTo(shiftedFrom > 1501 ? 0 : 1);
                if (shiftedFrom <= 1501) {
                    try (Browser browser = new Browser(service.url())) {
                        browser.awaitText("PMU1.VA.ang");
                        assertThat(browser.text()).contains("▲ 1 open incident: False data");
                    }
                }
            }
        }
    }
}
