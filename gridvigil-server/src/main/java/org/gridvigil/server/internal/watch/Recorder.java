package org.gridvigil.server.internal.watch;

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
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.event.RecoveredValues;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;
import org.gridvigil.server.internal.source.FeedPosition;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.store.StoredStep;

/** Holds the latest steps, since nobody knows yet which will be evidence, and gathers what the next commit must store. */
final class Recorder implements Sink {
    /** Steps that are kept after an alarm or an update. That bounds an incident which lasts for days. */
    private static final int STEPS_AFTER_EVENT = 300;

    private static final int MAX_RECENT = 600;
    private static final int VALUE_BUDGET = 1 << 21;

    private final List<Meter> meters;
    private final int capacity;
    private final int earlierIncidents;
    private final Consumer<Step> steps;
    private final Consumer<String> warnings;
    private final Deque<StoredStep> recent = new ArrayDeque<>();
    private final Deque<String> times = new ArrayDeque<>();
    private final List<Event> unplaced = new ArrayList<>();
    private final List<IncidentStore.Entry> events = new ArrayList<>();
    private final List<StoredStep> evidence = new ArrayList<>();
    private final NavigableSet<Long> kept = new TreeSet<>();
    private long keepUntil;

    Recorder(Setup setup, IncidentStore.Watch watch, Consumer<Step> steps, Consumer<String> warnings) {
        meters = setup.meters();
        capacity = Math.max(2, Math.min(MAX_RECENT, VALUE_BUDGET / meters.size() / setup.samples()));
        earlierIncidents = watch.earlierIncidents();
        keepUntil = watch.keepUntil();
        this.steps = steps;
        this.warnings = warnings;
    }

    void noteRow(String time) {
        times.add(time);
    }

    @Override
    public void event(Event event) {
        unplaced.add(EventJson.after(earlierIncidents, event));
    }

    @Override
    public void advice(String message) {
        warnings.accept(message);
    }

    @Override
    public void step(Step step) {
        if (recent.size() == capacity) {
            kept.remove(recent.removeFirst().step());
        }
        recent.add(reading(step));
        place();
        if (step.number() <= keepUntil) {
            keep(recent.getLast());
        }
        steps.accept(step);
    }

    @Override
    public void end(Summary summary) {
        place();
    }

    private void place() {
        for (Event event : unplaced) {
            long since = event.finding().since();
            boolean clears = event.type() == Event.Type.CLEAR;
            long first = (clears ? event.step() - EvidenceStore.MARGIN : since) - EvidenceStore.MARGIN;
            recent.stream().filter(reading -> reading.step() >= first).forEach(this::keep);
            keepUntil = Math.max(keepUntil, event.step() + (clears ? EvidenceStore.MARGIN : STEPS_AFTER_EVENT));
            events.add(new IncidentStore.Entry(
                    EventJson.toJson(event),
                    recent.stream()
                            .filter(reading -> reading.step() == since)
                            .map(StoredStep::time)
                            .findFirst()
                            .orElse("")));
        }
        unplaced.clear();
    }

    private void keep(StoredStep reading) {
        if (kept.add(reading.step())) {
            evidence.add(reading);
        }
    }

    private StoredStep reading(Step step) {
        Interval interval = step.interval();
        // The times of rows from before a restart are not known.
        while (times.size() < interval.rows()) {
            times.addFirst("");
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
        StoredStep reading = new StoredStep(
                step.number(),
                List.copyOf(times),
                rows,
                FloatBuffer.wrap(recovered),
                List.copyOf(step.detector().statistics()));
        times.clear();
        return reading;
    }

    boolean hasEvents() {
        return !events.isEmpty();
    }

    boolean hasEvidence() {
        return !evidence.isEmpty();
    }

    boolean isFull() {
        return evidence.size() >= capacity;
    }

    void commit(IncidentStore store, IncidentStore.Watch watch, FeedPosition position, byte[] checkpoint) {
        store.commit(
                new IncidentStore.Watch(watch.id(), watch.source(), earlierIncidents, position, keepUntil),
                checkpoint,
                events,
                evidence);
        events.clear();
        evidence.clear();
    }
}
