package org.gridvigil.fleet.internal.worker;

import java.util.concurrent.atomic.LongAdder;

/** What a worker has done since it started. Work that a failure undid and that was done again counts twice. */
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
