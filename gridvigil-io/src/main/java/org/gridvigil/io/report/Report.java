package org.gridvigil.io.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;

/** Gathers a run in bounded memory, and writes it as one HTML file that needs nothing else. Not thread-safe. */
public final class Report implements Sink {
    private static final int MAX_STORIES = 200;
    private static final int MAX_TRACES = 96;
    private static final int STATISTIC_POINTS = 1200;

    private final Setup setup;
    private final String source;
    private final String detector;
    private final RecentSteps recent;
    private final Map<Integer, Story> stories = new LinkedHashMap<>();
    private final List<Story> followed = new ArrayList<>();
    private final List<Envelope> statistics = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private List<Statistic> tests = List.of();
    private String firstTime = "";
    private int incidents;
    private int open;
    private int traces;

    /** Starts a report on the recording and the detector with these names. */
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
            open++;
            if (++incidents <= MAX_STORIES) {
                Story story = new Story(event);
                stories.put(event.incident(), story);
                followed.add(story);
            }
        }
        open -= event.type() == Event.Type.CLEAR ? 1 : 0;
        Optional.ofNullable(stories.get(event.incident())).ifPresent(story -> story.tell(event));
    }

    @Override
    public void step(Step step) {
        recent.add(step);
        firstTime = step.number() == recent.first() ? step.time() : firstTime;
        tests = step.detector().statistics();
        for (int test = 0; test < tests.size(); test++) {
            if (test == statistics.size()) {
                statistics.add(new Envelope(recent.first(), STATISTIC_POINTS));
            }
            statistics
                    .get(test)
                    .add(
                            step.number(),
                            Math.min(Double.MAX_VALUE, tests.get(test).value()));
        }
        for (Story story : followed) {
            traces += story.follow(recent, setup.meters(), MAX_TRACES - traces);
        }
        followed.removeIf(
                story -> story.isCleared() && step.number() >= story.latest().step() + Story.MARGIN);
    }

    /** Writes what has been gathered so far. */
    public void write(Path file) {
        TextFiles.write(file, html());
    }

    /** Returns the page for what has been gathered so far. */
    public String html() {
        ReportPage page = new ReportPage(
                setup, List.copyOf(stories.values()), new Summary(recent.newest(), incidents, open), recent.first());
        page.addHeader(source, detector, firstTime, recent.time(recent.newest()), remarks);
        page.addOverview();
        page.addStatistics(tests, statistics);
        page.addStories();
        return page.finish(source);
    }
}
