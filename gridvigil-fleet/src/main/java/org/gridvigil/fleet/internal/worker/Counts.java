package org.gridvigil.fleet.internal.worker;

import java.util.concurrent.atomic.LongAdder;

/** What a worker has done since it started. Work that a failure undid and that was done again counts twice. */
public record Counts(
        LongAdder frames,
        LongAdder repeated,
        LongAdder deadLetters,
        LongAdder events,
        LongAdder stateBytes,
        LongAdder areas) {
    public Counts() {
        this(new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder());
    }
}
