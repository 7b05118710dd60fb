package org.gridvigil.io.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;

/** What the report keeps of one incident: its alarm, its latest event, and traces of its accused meters. */
final class IncidentRecord {
    /** Steps shown before an incident and after it. */
    static final int MARGIN_STEPS = 30;

    private static final int MAX_TRACES = 12;

    private final Event alarm;
    private final Map<Meter, MeterTrace> traces = new LinkedHashMap<>();
    private Event latest;
    private String sinceTime = "";
    private long sinceStep;

    IncidentRecord(Event alarm) {
        this.alarm = alarm;
        latest = alarm;
    }

    void update(Event event) {
        latest = event;
    }

    /**
     * Adds the newest step to the traces, starts traces for newly accused meters, and drops those of meters that are
     * no longer accused. Returns the change in the number of traces.
     */
    int updateTraces(RecentSteps recent, List<Meter> meters, int maxNewTraces) {
        Finding finding = latest.finding();
        int before = traces.size();
        if (latest.step() == recent.newest()) {
            if (sinceStep != finding.since()) {
                sinceStep = finding.since();
                sinceTime = recent.time(sinceStep);
            }
            traces.keySet()
                    .retainAll(finding.meters().stream().map(Accusation::meter).collect(Collectors.toSet()));
            long first = Math.max(recent.oldest(), finding.since() - MARGIN_STEPS);
            for (Accusation accused : finding.meters()) {
                if (traces.size() < Math.min(MAX_TRACES, before + maxNewTraces)) {
                    traces.computeIfAbsent(accused.meter(), meter -> new MeterTrace(meters.indexOf(meter), first));
                }
            }
        }
        traces.values().forEach(trace -> trace.addNewSteps(recent));
        return traces.size() - before;
    }

    boolean isCleared() {
        return latest.type() == Event.Type.CLEAR;
    }

    Event alarm() {
        return alarm;
    }

    Event latest() {
        return latest;
    }

    Finding finding() {
        return latest.finding();
    }

    /** Returns the time of the first affected step, or an empty string if that is not known. */
    String sinceTime() {
        return sinceStep == finding().since() ? sinceTime : "";
    }

    Optional<MeterTrace> trace(Meter meter) {
        return Optional.ofNullable(traces.get(meter));
    }
}
