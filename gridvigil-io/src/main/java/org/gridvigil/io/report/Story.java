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

/** One incident as the report tells it: its first and latest events, and traces of its meters. */
final class Story {
    /** Steps shown before an incident and after it. */
    static final int MARGIN = 30;

    private static final int MAX_TRACES = 12;

    private final Event alarm;
    private final Map<Meter, MeterTrace> traces = new LinkedHashMap<>();
    private Event latest;
    private String sinceTime = "";
    private long timedSince;

    Story(Event alarm) {
        this.alarm = alarm;
        latest = alarm;
    }

    void tell(Event event) {
        latest = event;
    }

    /** Follows a step, starting at most {@code room} new traces, and returns how many more it has than before. */
    int follow(RecentSteps recent, List<Meter> meters, int room) {
        Finding finding = latest.finding();
        int before = traces.size();
        if (latest.step() == recent.newest()) {
            if (timedSince != finding.since()) {
                timedSince = finding.since();
                sinceTime = recent.time(timedSince);
            }
            traces.keySet()
                    .retainAll(finding.meters().stream().map(Accusation::meter).collect(Collectors.toSet()));
            long first = Math.max(recent.oldest(), finding.since() - MARGIN);
            for (Accusation accused : finding.meters()) {
                if (traces.size() < Math.min(MAX_TRACES, before + room)) {
                    traces.computeIfAbsent(accused.meter(), meter -> new MeterTrace(meters.indexOf(meter), first));
                }
            }
        }
        traces.values().forEach(trace -> trace.catchUp(recent));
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

    /** Returns the time of the first affected step, or nothing if that is not known. */
    String sinceTime() {
        return timedSince == finding().since() ? sinceTime : "";
    }

    Optional<MeterTrace> trace(Meter meter) {
        return Optional.ofNullable(traces.get(meter));
    }
}
