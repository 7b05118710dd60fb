package org.gridvigil.io.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.JsonLines;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.event.NoticeJson;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.io.report.Report;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Summary;
import org.gridvigil.testkit.Browser;
import org.gridvigil.testkit.ScriptedDay;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Causes, notices and the watched share reach every output of a run. */
class OperatedDayOutputTest {
    private static final Setup SETUP = Paper14.setup().toBuilder().samples(1).build();

    @TempDir
    private Path folder;

    private static Monitor watch(int steps, Sink sink) {
        Monitor monitor = new Monitor(SETUP, new ScriptedDay(), sink);
        for (int step = 1; step <= steps; step++) {
            monitor.accept(Integer.toString(step), new double[SETUP.meters().size()]);
        }
        return monitor;
    }

    private static String printed(int steps, Function<PrintWriter, Sink> format) {
        StringWriter out = new StringWriter();
        watch(steps, format.apply(new PrintWriter(out))).finish();
        return out.toString();
    }

    @Test
    void eventsHaveCausesAndDevicesAndTheSummaryHasTheShare() {
        List<String> lines = printed(60, JsonLines::new).lines().toList();

        assertThat(lines).hasSize(13);
        assertThat(lines.get(0)).endsWith("\"branches\":[\"4-7\",\"4-9\"],\"buses\":[\"4\"],\"cause\":\"split\"}");
        assertThat(lines.get(8)).contains("\"cause\":\"stale\",\"devices\":[{\"id\":\"Sub7\",\"cause\":\"stale\"}]");
        assertThat(lines.get(10)).contains("\"unobserved\":[\"8\"]");
        assertThat(lines.get(12)).endsWith("\"open\":0,\"watchedShare\":0.25,\"meanWatchedShare\":0.575}");
    }

    @Test
    void everyEventIsReadBackWholeAndAnUnknownCauseIsLeftOut() {
        List<Event> events = new ArrayList<>();
        watch(30, events::add);

        assertThat(events)
                .hasSize(12)
                .allSatisfy(event -> assertThat(readBack(EventJson.toJson(event)))
                        .usingRecursiveComparison()
                        .ignoringFields("finding.key")
                        .isEqualTo(event));
        assertThat(readBack(EventJson.toJson(events.get(0)).put("cause", "later"))
                        .finding()
                        .cause())
                .isEmpty();
    }

    private static Event readBack(ObjectNode json) {
        return EventJson.read(
                EventJson.parse(json.toString()),
                one -> SETUP.meters().stream()
                        .filter(meter -> meter.id().equals(one.path("id").asText()))
                        .findFirst());
    }

    @Test
    void noticesAreInTheirFileBeforeItIsClosed() {
        Path file = folder.resolve("notices.jsonl");
        try (NoticeFile notices = new NoticeFile(file)) {
            watch(10, notices);
            List<String> lines = TextFiles.read(file).lines().toList();

            assertThat(lines)
                    .hasSize(7)
                    .endsWith(
                            "{\"step\":6,\"cause\":\"recovery\",\"time\":\"6\",\"since\":6}",
                            "{\"step\":10,\"cause\":\"tap\",\"at\":\"4-9\",\"from\":0.975,\"to\":0.98125,\"time\":\"10\",\"since\":10}");
            assertThat(NoticeJson.read(EventJson.parse(lines.get(4))))
                    .isEqualTo(Optional.of(
                            new Notice(5, 5, Notice.Cause.SPIKE, ScriptedDay.SPIKED, Double.NaN, 312.5, "MW", "")));
        }
    }

    @Test
    void theTextWordsEachCause() {
        assertThat(printed(30, TextEvents::new))
                .contains(
                        "A bus split at bus 4,",
                        "The second section has branches 4-7, 4-9, which are still in service.",
                        "A tap or phase shift that is not routine at branch 5-6,",
                        "A shunt change that is not routine at bus 9,",
                        "A wrong value in the grid model at branch 2-3,",
                        "Stale readings from 2 meters of device Sub7,",
                        "No readings from 2 meters of device Sub7,",
                        "No trusted meter observes bus 8,",
                        "Meters watched: 90% on average, 90% at the end.")
                .doesNotContain("observes bus 4", "observes bus 9", "not as stated at", "WATCH ", "But only");
    }

    @Test
    void theTextShowsAFewNoticesAndTheirTotalsAndSaysWhenItIsBlind() {
        String text = printed(3000, TextEvents::new);

        assertThat(text.lines().filter(line -> line.startsWith("notice "))).hasSize(6 + 2 + 1);
        assertThat(text)
                .contains(
                        "at step 1: The tap of 4-7 is not as stated from the start: it is 1.00625, not 0.978.",
                        "The shunt at bus 9 switched from 19 MVAr to 0 MVAr. A false Q:9 looks the same.",
                        "1 position not as stated from the start: tap 4-7",
                        "300 tap moves at 4-9",
                        "1 shunt step at bus 9",
                        "under 80% in 2,970 steps")
                .containsOnlyOnce("Only 25% of the meters are watched, since step 31.");
        assertThat(text.strip())
                .endsWith("But only 25% of the meters were watched on average, so an attack may have gone unseen.");
    }

    @Test
    void manyPlacesGiveFewLinesButWrongPositionsAreStillShown() {
        StringWriter out = new StringWriter();
        TextEvents text = new TextEvents(new PrintWriter(out));
        for (int step : new int[] {1, 7}) {
            for (int branch = 1; branch <= 20; branch++) {
                text.notice(new Notice(step, step, Notice.Cause.TAP, "0-" + branch, 1, 1.01, "", ""), "");
            }
        }
        text.notice(new Notice(8, 8, Notice.Cause.TAP, "0-12", 1.01, 1, "", ""), "");
        text.end(new Summary(8, 0, 0));

        assertThat(out.toString().lines().filter(line -> line.contains("at step 1:")))
                .hasSize(20);
        assertThat(out.toString().lines().filter(line -> line.contains(" moved ")))
                .hasSize(5);
        assertThat(out.toString()).contains("21 tap moves at 20 places, such as 2 at 0-12, 1 at 0-1,");
    }

    private Path report(int steps) {
        Report report = new Report(SETUP, "a day", "script");
        watch(steps, report).finish();
        report.write(folder.resolve("report.html"));
        return folder.resolve("report.html");
    }

    @Test
    void theReportBoundsItsNoticesAndSaysWhenItWasBlind() {
        assertThat(report(30))
                .content(StandardCharsets.UTF_8)
                .contains("90% on average")
                .doesNotContain("<p class=blind>");
        assertThat(report(6000))
                .content(StandardCharsets.UTF_8)
                .contains("The first 500 of 606 notices", "600 tap moves at 4-9", "<p class=blind>But only 25%")
                .doesNotContain(ScriptedDay.SPIKED);
    }

    @Test
    @Tag("slow")
    void theReportDrawsTheShareAndMarksASplitAtItsBus() {
        try (Browser browser = new Browser(report(12).toUri().toString())) {
            assertThat(browser.text()).contains("A bus split at bus 4", ScriptedDay.SPIKED);
            assertThat(browser.errors()).isEmpty();
            assertThat(browser.eval("document.querySelector('#watched canvas').width > 300"))
                    .isEqualTo(true);
            assertThat(browser.eval("gridView.edges('.marked').length")).isEqualTo(0L);
            assertThat(browser.eval("gridView.nodes('.marked').length")).isEqualTo(1L);
        }
    }
}
