package org.gridvigil.internal.vigil.identify;

import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Readings that a search for switched branches is to explain.
 *
 * @param deviations how far each reading is from the present fit
 * @param start the state from which each fit starts
 * @param stateBefore the state before the trouble, if that is still known
 * @param closed which branches the present model has closed
 * @param doubted branches whose position is already in doubt, and that need no further reason to be tried
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared or kept.
record BranchProblem(
        double[] readings,
        double[] deviations,
        double[] weights,
        double[] start,
        double @Nullable [] stateBefore,
        IntPredicate closed,
        Set<Integer> doubted) {}
