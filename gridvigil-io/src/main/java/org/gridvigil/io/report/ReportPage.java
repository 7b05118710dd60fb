package org.gridvigil.io.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.output.FindingText;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.io.internal.picture.GridPicture;
import org.gridvigil.io.internal.text.Html;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Summary;
import org.gridvigil.wording.internal.Operation;

/**
 * The report's HTML. All text is written here, so the page can be read without scripts. They only draw the charts.
 */
final class ReportPage {
    private static final String WEBJAR_RESOURCES = "/META-INF/resources/webjars/";
    private static final String REPORT_RESOURCES = "/org/gridvigil/io/report/";
    private static final int MAX_BUSES = 400;
    private static final int MAX_METER_ROWS = 40;

    private final Setup setup;
    private final List<IncidentRecord> incidents;
    private final Summary summary;
    private final long firstStep;
    private final WatchedShare watched;
    private final Html page = new Html();
    private final ObjectNode data = JsonNodeFactory.instance.objectNode();
    private final ArrayNode traces = data.putArray("traces");

    ReportPage(Setup setup, List<IncidentRecord> incidents, Summary summary, long firstStep, WatchedShare watched) {
        this.watched = watched;
        this.firstStep = firstStep;
        this.setup = setup;
        this.incidents = incidents;
        this.summary = summary;
    }

    void addHeader(String source, String detector, String firstTime, String lastTime, List<String> remarks) {
        page.add(
                "<header><p class=brand>GridVigil report</p><h1>%s in %s</h1>",
                summary.incidents() == 0 ? "No incidents" : Text.count(summary.incidents(), "incident"), source);
        watched.shortfall()
                .ifPresent(words -> page.add("<p class=blind>But %s, so an attack may have gone unseen.</p>", words));
        page.add("<dl>");
        Grid grid = setup.grid();
        addFact(
                "Watched",
                (firstStep > 1 ? "steps " + firstStep + " to " + summary.steps() : Text.count(summary.steps(), "step"))
                        + (setup.samples() > 1 ? " of " + setup.samples() + " rows" : "")
                        + (firstTime.isEmpty() ? "" : ", from " + firstTime + " to " + lastTime));
        watched.figures().ifPresent(figures -> addFact("Meters watched", figures));
        addFact(
                "Grid",
                grid.name() + ": " + Text.count(grid.buses().size(), "bus") + ", "
                        + Text.count(grid.branches().size(), "branch") + ", "
                        + Text.count(setup.meters().size(), "meter"));
        addFact("Detector", detector + " on the " + setup.model().label() + " model");
        if (!setup.parameters().isEmpty()) {
            addFact(
                    "Settings",
                    setup.parameters().entrySet().stream()
                            .map(entry -> entry.getKey() + " = " + Text.number(entry.getValue(), 4))
                            .collect(Collectors.joining(", ")));
        }
        setup.falseAlarmPeriod()
                .ifPresent(period -> addFact(
                        "False alarms",
                        "set for at most one in " + Text.whole(period) + " steps, if the meters' noise is as stated"));
        page.add("</dl>");
        remarks.forEach(remark -> page.add("<p class=remark>%s</p>", remark));
        page.add("</header>");
    }

    private void addFact(String name, String value) {
        page.add("<dt>%s</dt><dd>%s</dd>", name, value);
    }

    void addOverview() {
        if (!incidents.isEmpty()) {
            page.add(
                    "<section><h2>Incidents</h2><div class=scroll><table id=incidents><thead><tr><th>No.<th>What<th>Where<th>Began<th>Cleared<tbody>");
            for (IncidentRecord incident : incidents) {
                int number = incident.alarm().incident();
                page.add(
                        "<tr><td><a class=badge href='#incident-%s'>%s</a><td>%s<td class=ids>%s<td class=when>step %s<br>%s<td class=when>%s<br>%s",
                        number,
                        number,
                        FindingText.headline(incident.finding()),
                        FindingText.where(incident.finding()),
                        incident.finding().since(),
                        incident.sinceTime(),
                        incident.isCleared() ? "step " + incident.latest().step() : "still open",
                        incident.isCleared() ? incident.latest().time() : "");
            }
            page.add("</table></div>");
            if (summary.incidents() > incidents.size()) {
                page.add(
                        "<p class=remark>These are the first %s. The command's own output has them all.</p>",
                        incidents.size());
            }
            page.add("</section>");
        }
        GridPicture picture = new GridPicture(
                setup.grid(),
                MAX_BUSES,
                incidents.stream()
                        .collect(Collectors.toMap(
                                incident -> incident.alarm().incident(),
                                incident -> GridPicture.sites(setup.grid(), incident.finding()),
                                (one, other) -> one,
                                TreeMap::new)));
        data.set("grid", picture.toJson());
        page.add(
                "<section><h2>The grid</h2><p class=hint>%s The layout shows connections, not geography.</p>",
                picture.caption());
        page.add(
                "<div id=grid role=img aria-label='The grid, with the places of the incidents marked'></div><p class=hint id=grid-tools></p></section>");
    }

    void addNotices(NoticeSection notices) {
        notices.addTo(page);
    }

    void addWatchedShare(MinMaxSeries percent) {
        data.set("watched", percent.toJson(true, 3).put("threshold", 100 * WatchedShare.LOW));
        page.add(
                "<section><h2>Meters watched</h2><p class=hint>The share of the meters on which an attack would have been seen. A meter is not watched if it has no reading, if no other checks it, or if it is trusted very little. Below the dashed line, the lack of incidents says little.</p><figure><div id=watched></div></figure></section>");
    }

    void addStatistics(List<Statistic> tests, List<MinMaxSeries> series) {
        page.add(
                "<section><h2>Tests against their thresholds</h2><p class=hint>A test fires when it reaches its dashed line, and then starts again. Shaded spans are incidents; a test falls quiet inside one once the accused meters are set aside. Drag across a chart to zoom, and double-click to go back.</p>");
        ArrayNode charts = data.putArray("statistics");
        for (int test = 0; test < tests.size(); test++) {
            charts.add(series.get(test)
                    .toJson(false, 3)
                    .put("threshold", tests.get(test).threshold()));
            page.add(
                    "<figure><figcaption><b>%s</b> fires at %s</figcaption><div data-statistic=%s></div></figure>",
                    tests.get(test).test(), Text.number(tests.get(test).threshold(), 4), test);
        }
        page.add("</section>");
    }

    void addIncidents() {
        ArrayNode spans = data.putArray("incidents");
        for (IncidentRecord incident : incidents) {
            Finding finding = incident.finding();
            Event alarm = incident.alarm();
            spans.addObject()
                    .put("number", alarm.incident())
                    .put("since", finding.since())
                    .put("until", incident.isCleared() ? incident.latest().step() : summary.steps());
            page.add(
                    "<section class=incident id='incident-%s'><h2><span class=badge>%s</span> %s</h2>",
                    alarm.incident(), alarm.incident(), FindingText.headline(finding));
            long delay = alarm.step() - finding.since();
            page.add(
                    "<p>It began at %s. The alarm came %s, from %s. %s</p>",
                    FindingText.moment(finding.since(), incident.sinceTime()),
                    delay <= 0 ? "at once" : Text.count(delay, "step") + " later",
                    String.join(", ", alarm.finding().tests()),
                    incident.isCleared()
                            ? "It was cleared at "
                                    + FindingText.moment(
                                            incident.latest().step(),
                                            incident.latest().time())
                                    + (isUnexplained(finding)
                                            ? "."
                                            : ", once the readings had stayed sound for a while.")
                            : "It was still open when the readings ended.");
            addMeters(incident);
            FindingText.remarks(finding).forEach(remark -> page.add("<p class=remark>%s</p>", remark));
            addTraces(incident, spans.size() - 1);
            page.add("</section>");
        }
    }

    /** A mismatch that names no meter may be cleared because it is taken as the baseline, and not because it has ended. */
    private static boolean isUnexplained(Finding finding) {
        return finding.kind() == Finding.Kind.ATTACK && finding.meters().isEmpty();
    }

    private void addMeters(IncidentRecord incident) {
        List<Accusation> meters = incident.finding().meters();
        if (meters.isEmpty()) {
            return;
        }
        page.add("<div class=scroll><table><thead><tr><th>Meter<th>Measures<th>Finding<th>Usual noise<tbody>");
        for (Accusation accused : meters.subList(0, Math.min(MAX_METER_ROWS, meters.size()))) {
            Meter meter = accused.meter();
            page.add(
                    "<tr><td class=ids>%s<td>%s<td>%s<td>%s %s",
                    meter.id(),
                    describe(meter.site()),
                    FindingText.effect(accused),
                    Text.number(meter.sigma() * meter.base(), 3),
                    meter.unit().symbol());
        }
        page.add("</table></div>");
        if (meters.size() > MAX_METER_ROWS) {
            page.add(
                    "<p class=hint>The output of %s lists the other %s.</p>",
                    Operation.WRITE_JSON_LINES, meters.size() - MAX_METER_ROWS);
        }
    }

    private String describe(Site site) {
        Grid grid = setup.grid();
        return site.quantity().name().toLowerCase(Locale.ROOT).replace('_', ' ')
                + (site.onBranch() ? " on branch " + grid.branchName(site.branch(), site.bus()) : "") + " at bus "
                + grid.buses().get(site.bus()).id();
    }

    private void addTraces(IncidentRecord incident, int span) {
        page.add("<div class=traces>");
        for (Accusation accused : incident.finding().meters()) {
            Meter meter = accused.meter();
            incident.trace(meter).ifPresent(trace -> {
                page.add(
                        "<figure><figcaption><b>%s</b> in %s: read against recovered</figcaption><div data-trace=%s></div></figure>",
                        meter.id(), meter.unit().symbol(), traces.size());
                traces.add(trace.toJson().put("incident", span));
            });
        }
        page.add("</div>");
    }

    String finish(String source) {
        String scripts = String.join(
                "\n",
                // Every "<" is escaped, so that a name in the data cannot close the script element.
                "<script type=application/json id=data>" + data.toString().replace("<", "\\u003c") + "</script>",
                script(WEBJAR_RESOURCES + "uplot/1.6.30/dist/uPlot.iife.min.js"),
                script(WEBJAR_RESOURCES + "cytoscape/3.33.1/dist/cytoscape.min.js"),
                script(REPORT_RESOURCES + "charts.js"),
                script(REPORT_RESOURCES + "grid.js"),
                script(REPORT_RESOURCES + "report.js"));
        return page.document(
                "GridVigil: " + source,
                "script-src 'unsafe-inline'; img-src data:",
                TextFiles.resource(WEBJAR_RESOURCES + "uplot/1.6.30/dist/uPlot.min.css"),
                scripts);
    }

    private static String script(String resource) {
        return "<script>" + TextFiles.resource(resource) + "</script>";
    }
}
