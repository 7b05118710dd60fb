package org.gridvigil.io.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** An accused meter's readings and recovered values around one incident, in the meter's unit. */
final class MeterTrace {
    private static final int MAX_POINTS = 300;
    private static final int DIGITS = 6;

    private final int meter;
    private final MinMaxSeries readings;
    private final MinMaxSeries recovered;
    private long nextStep;

    MeterTrace(int meter, long firstStep) {
        this.meter = meter;
        readings = new MinMaxSeries(firstStep, MAX_POINTS);
        recovered = new MinMaxSeries(firstStep, MAX_POINTS);
        nextStep = firstStep;
    }

    /** Adds the steps that this trace does not have yet. */
    void addNewSteps(RecentSteps recent) {
        for (nextStep = Math.max(nextStep, recent.oldest()); nextStep <= recent.newest(); nextStep++) {
            readings.add(nextStep, recent.reading(nextStep, meter));
            recovered.add(nextStep, recent.recovered(nextStep, meter));
        }
    }

    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.set("readings", readings.toJson(true, DIGITS));
        return json.set("recovered", recovered.toJson(true, DIGITS));
    }
}
