package org.gridvigil.internal.vigil.residual;

import java.util.List;

/**
 * What the running baseline takes out of the newest frame's readings. Immutable.
 *
 * @param biases by meter, per unit; empty unless there was a mismatch at the start
 * @param gross the meters that were far more wrong at the start than ordinary errors make them
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array is a copy.
public record LearnedErrors(double[] biases, List<Integer> gross) {
    /** Nothing is taken out. */
    public static final LearnedErrors NONE = new LearnedErrors(new double[0], List.of());
}
