package org.gridvigil.io.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** An accused meter's readings and recovered values around one incident, in the meter's unit. */
final class MeterTrace {
    private static final int POINTS = 300;
    private static final int DIGITS = 6;

    private final int meter;
    private final Envelope readings;
    private final Envelope recovered;
    private long next;

    MeterTrace(int meter, long firstStep) {
        this.meter = meter;
        readings = new Envelope(firstStep, POINTS);
        recovered = new Envelope(firstStep, POINTS);
        next = firstStep;
    }

    void catchUp(RecentSteps recent) {
        for (next = Math.max(next, recent.oldest()); next <= recent.newest(); next++) {
            readings.add(next, recent.reading(next, meter));
            recovered.add(next, recent.recovered(next, meter));
        }
    }

    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.set("readings", readings.toJson(true, DIGITS));
        return json.set("recovered", recovered.toJson(true, DIGITS));
    }
}
