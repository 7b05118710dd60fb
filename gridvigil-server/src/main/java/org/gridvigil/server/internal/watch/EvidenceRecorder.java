package org.gridvigil.server.internal.watch;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.event.NoticeJson;
import org.gridvigil.io.internal.event.RecoveredValues;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;
import org.gridvigil.server.internal.source.FeedPosition;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.store.StoredStep;

/**
 * Collects the events, the notices and the evidence for the next commit. An alarm may point to a start many steps back, so the
 * readings of the latest steps are always held in memory.
 */
final class EvidenceRecorder implements Sink {
    /**
     * So many steps are stored after each alarm or update. An incident that lasts for days then does not fill the disk.
     */
    private static final int STEPS_AFTER_EVENT = 300;

    /** When an alarm is raised, the readings of up to this many earlier steps are saved with it. */
    private static final int MAX_RECENT_STEPS = 600;

    /** With many meters, fewer steps are held, so that their readings take no more than 16 MiB of memory. */
    private static final int MAX_RECENT_READINGS = 1 << 21;

    private final List<Meter> meters;
    private final int capacity;
    private final int earlierIncidents;
    private final Consumer<Step> onStep;
    private final Consumer<String> warnings;
    private final Deque<StoredStep> recentSteps = new ArrayDeque<>();
    private final Deque<String> rowTimes = new ArrayDeque<>();
    private final List<Event> eventsOfThisStep = new ArrayList<>();
    private final List<IncidentStore.NewEvent> pendingEvents = new ArrayList<>();
    private final List<ObjectNode> pendingNotices = new ArrayList<>();
    private final List<StoredStep> pendingEvidence = new ArrayList<>();
    private final NavigableSet<Long> keptSteps = new TreeSet<>();
    private long keepUntilStep;

    EvidenceRecorder(Setup setup, IncidentStore.MonitorRun run, Consumer<Step> onStep, Consumer<String> warnings) {
        meters = setup.meters();
        capacity = Math.max(2, Math.min(MAX_RECENT_STEPS, MAX_RECENT_READINGS / meters.size() / setup.samples()));
        earlierIncidents = run.earlierIncidents();
        keepUntilStep = run.keepUntilStep();
        this.onStep = onStep;
        this.warnings = warnings;
    }

    /** Notes the time of a row. A step has only the time of its last row, and the evidence needs them all. */
    void addRowTime(String time) {
        rowTimes.add(time);
    }

    @Override
    public void event(Event event) {
        eventsOfThisStep.add(EventJson.withIncidentOffset(earlierIncidents, event));
    }

    @Override
    public void notice(Notice notice, String time) {
        pendingNotices.add(NoticeJson.toJson(notice, time));
    }

    @Override
    public void advice(String message) {
        warnings.accept(message);
    }

    @Override
    public void step(Step step) {
        if (recentSteps.size() == capacity) {
            keptSteps.remove(recentSteps.removeFirst().step());
        }
        recentSteps.add(toStoredStep(step));
        queueEvents();
        if (step.number() <= keepUntilStep) {
            keepAsEvidence(recentSteps.getLast());
        }
        onStep.accept(step);
    }

    @Override
    public void end(Summary summary) {
        queueEvents();
    }

    /** Queues this step's events for the next commit, and marks the steps around each of them as evidence. */
    private void queueEvents() {
        for (Event event : eventsOfThisStep) {
            long since = event.finding().since();
            boolean clears = event.type() == Event.Type.CLEAR;
            long first = (clears ? event.step() - EvidenceStore.MARGIN_STEPS : since) - EvidenceStore.MARGIN_STEPS;
            recentSteps.stream().filter(stored -> stored.step() >= first).forEach(this::keepAsEvidence);
            keepUntilStep =
                    Math.max(keepUntilStep, event.step() + (clears ? EvidenceStore.MARGIN_STEPS : STEPS_AFTER_EVENT));
            pendingEvents.add(new IncidentStore.NewEvent(
                    EventJson.toJson(event),
                    recentSteps.stream()
                            .filter(stored -> stored.step() == since)
                            .map(StoredStep::time)
                            .findFirst()
                            .orElse("")));
        }
        eventsOfThisStep.clear();
    }

    private void keepAsEvidence(StoredStep stored) {
        if (keptSteps.add(stored.step())) {
            pendingEvidence.add(stored);
        }
    }

    private StoredStep toStoredStep(Step step) {
        Interval interval = step.interval();
        // The times of rows from before a restart are not known.
        while (rowTimes.size() < interval.rows()) {
            rowTimes.addFirst("");
        }
        List<DoubleBuffer> rows = new ArrayList<>();
        for (int row = 0; row < interval.rows(); row++) {
            double[] values = new double[meters.size()];
            interval.copyRow(row, values);
            Arrays.setAll(values, meter -> values[meter] * meters.get(meter).base());
            rows.add(DoubleBuffer.wrap(values));
        }
        float[] recovered = new float[meters.size()];
        Estimate estimate = step.detector().estimate().orElse(null);
        for (int meter = 0; meter < recovered.length; meter++) {
            recovered[meter] = (float) (RecoveredValues.of(estimate, interval, meters, meter)
                    * meters.get(meter).base());
        }
        StoredStep stored = new StoredStep(
                step.number(),
                List.copyOf(rowTimes),
                rows,
                FloatBuffer.wrap(recovered),
                List.copyOf(step.detector().statistics()),
                WatchedShare.of(step));
        rowTimes.clear();
        return stored;
    }

    boolean hasEventsOrNotices() {
        return !pendingEvents.isEmpty() || !pendingNotices.isEmpty();
    }

    boolean hasEvidence() {
        return !pendingEvidence.isEmpty();
    }

    boolean isFull() {
        return pendingEvidence.size() >= capacity;
    }

    void commit(IncidentStore store, IncidentStore.MonitorRun run, FeedPosition position, byte[] checkpoint) {
        store.commit(
                new IncidentStore.MonitorRun(run.id(), run.source(), earlierIncidents, position, keepUntilStep),
                checkpoint,
                pendingEvents,
                pendingNotices,
                pendingEvidence);
        pendingEvents.clear();
        pendingNotices.clear();
        pendingEvidence.clear();
    }
}
