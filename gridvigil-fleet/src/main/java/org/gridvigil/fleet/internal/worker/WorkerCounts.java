package org.gridvigil.fleet.internal.worker;

import java.util.concurrent.atomic.LongAdder;

/** A worker's metrics since its start. Work that is done again after an aborted transaction counts twice. */
public record WorkerCounts(
        LongAdder frames,
        LongAdder repeated,
        LongAdder deadLetters,
        LongAdder events,
        LongAdder stateBytes,
        LongAdder areas) {
    public WorkerCounts() {
        this(new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder());
    }
}
