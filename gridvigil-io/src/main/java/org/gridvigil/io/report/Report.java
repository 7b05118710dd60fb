package org.gridvigil.io.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;
import org.jspecify.annotations.Nullable;

/** Collects a run in bounded memory, and writes it as one self-contained HTML file. Not thread-safe. */
public final class Report implements Sink {
    /** Later incidents are only counted, so that the memory and the page stay bounded. */
    private static final int MAX_INCIDENTS = 200;

    private static final int MAX_TRACES = 96;
    private static final int MAX_STATISTIC_POINTS = 1200;

    private final Setup setup;
    private final String source;
    private final String detector;
    private final RecentSteps recent;
    private final Map<Integer, IncidentRecord> incidents = new LinkedHashMap<>();
    private final List<IncidentRecord> tracedIncidents = new ArrayList<>();
    private final List<MinMaxSeries> statistics = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private final NoticeSection notices = new NoticeSection();
    private final WatchedShare watched = new WatchedShare();
    private @Nullable MinMaxSeries watchedPercent;
    private List<Statistic> tests = List.of();
    private String firstTime = "";
    private int incidentCount;
    private int openCount;
    private int traceCount;

    /** Starts a report. {@code source} and {@code detector} are the names that it shows for them. */
    public Report(Setup setup, String source, String detector) {
        this.setup = setup;
        this.source = source;
        this.detector = detector;
        recent = new RecentSteps(setup.meters());
    }

    /** Adds something that the reader must know, such as a warning or why the run stopped early. */
    public void remark(String text) {
        remarks.add(text);
    }

    @Override
    public void advice(String message) {
        remark(message);
    }

    @Override
    public void event(Event event) {
        if (event.type() == Event.Type.ALARM) {
            openCount++;
            if (++incidentCount <= MAX_INCIDENTS) {
                IncidentRecord incident = new IncidentRecord(event);
                incidents.put(event.incident(), incident);
                tracedIncidents.add(incident);
            }
        }
        openCount -= event.type() == Event.Type.CLEAR ? 1 : 0;
        Optional.ofNullable(incidents.get(event.incident())).ifPresent(incident -> incident.update(event));
    }

    @Override
    public void notice(Notice notice, String time) {
        notices.add(notice, time);
    }

    @Override
    public void step(Step step) {
        recent.add(step);
        watched.add(step);
        if (watched.last().isPresent()) {
            if (watchedPercent == null) {
                watchedPercent = new MinMaxSeries(recent.first(), MAX_STATISTIC_POINTS);
            }
            watchedPercent.add(step.number(), 100 * watched.last().getAsDouble());
        }
        firstTime = step.number() == recent.first() ? step.time() : firstTime;
        tests = step.detector().statistics();
        for (int test = 0; test < tests.size(); test++) {
            if (test == statistics.size()) {
                statistics.add(new MinMaxSeries(recent.first(), MAX_STATISTIC_POINTS));
            }
            statistics
                    .get(test)
                    .add(
                            step.number(),
                            Math.min(Double.MAX_VALUE, tests.get(test).value()));
        }
        for (IncidentRecord incident : tracedIncidents) {
            traceCount += incident.updateTraces(recent, setup.meters(), MAX_TRACES - traceCount);
        }
        tracedIncidents.removeIf(incident ->
                incident.isCleared() && step.number() >= incident.latest().step() + IncidentRecord.MARGIN_STEPS);
    }

    /** Writes what has been gathered so far. */
    public void write(Path file) {
        TextFiles.write(file, html());
    }

    /** Returns the page for what has been gathered so far. */
    public String html() {
        ReportPage page = new ReportPage(
                setup,
                List.copyOf(incidents.values()),
                new Summary(recent.newest(), incidentCount, openCount),
                recent.first(),
                watched);
        page.addHeader(source, detector, firstTime, recent.time(recent.newest()), remarks);
        page.addOverview();
        page.addNotices(notices);
        Optional.ofNullable(watchedPercent).ifPresent(page::addWatchedShare);
        page.addStatistics(tests, statistics);
        page.addIncidents();
        return page.finish(source);
    }
}
