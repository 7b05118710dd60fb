package org.gridvigil.fleet.internal.worker;

import java.util.concurrent.atomic.LongAdder;

/**
 * A worker's metrics since its start. Work that is done again after an aborted transaction counts twice.
 *
 * @param frames the frames that a monitor has processed
 * @param repeated the records that were dropped as duplicates
 * @param stateBytes the bytes of state written to the changelog, before compression
 * @param areas the areas that this worker has loaded now
 * @param suspendedAreas the areas of this worker that have a saved monitor which cannot run
 */
public record WorkerCounts(
        LongAdder frames,
        LongAdder repeated,
        LongAdder deadLetters,
        LongAdder events,
        LongAdder stateBytes,
        LongAdder areas,
        LongAdder suspendedAreas) {
    public WorkerCounts() {
        this(
                new LongAdder(),
                new LongAdder(),
                new LongAdder(),
                new LongAdder(),
                new LongAdder(),
                new LongAdder(),
                new LongAdder());
    }
}
