package org.gridvigil.internal.vigil.residual;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Takes absent meters out of a frame's residuals. A missing deviation counts as 0, which is right only for the fit that the
 * deviations came from. In a fit with other weights it would pull the state back towards the old one. Not thread-safe.
 */
final class MissingReadings {
    /** Squared standard deviations. An absent meter with a smaller residual moves no neighbour by more than half a sigma. */
    private static final double MIN_PULL = 0.25;

    /** The most meters taken out of one frame. Each may cost a solution of the gain matrix, and a device has fewer. */
    private static final int MAX_METERS = 32;

    /** With less redundancy than this, a meter has become critical, and pulls at nothing. */
    private static final double MIN_REDUNDANCY = 1e-6;

    private final ResidualSensitivity sensitivity;
    private final Map<Integer, double[]> columns = new HashMap<>();

    MissingReadings(ResidualSensitivity sensitivity) {
        this.sensitivity = sensitivity;
    }

    /** Overwrites a frame's deviations with the residuals that a fit to its present meters leaves. */
    void project(double[] deviations, IntPredicate isPresent) {
        sensitivity.project(deviations);
        Map<Integer, double[]> takenOut = new LinkedHashMap<>();
        for (int count = 0; count < MAX_METERS; count++) {
            int meter = strongest(deviations, isPresent, takenOut.keySet());
            if (meter < 0) {
                return;
            }
            // Gaussian elimination: r ← r − S_m r_m / S_mm, with the meters before it taken out of the column S_m
            double[] column = columns.computeIfAbsent(meter, key -> sensitivity.residualsOf(key, 1))
                    .clone();
            takenOut.forEach((earlier, its) -> eliminate(column, earlier, its));
            eliminate(deviations, meter, column);
            takenOut.put(meter, column);
        }
    }

    private static void eliminate(double[] values, int meter, double[] column) {
        if (column[meter] >= MIN_REDUNDANCY) {
            Vectors.addScaled(values, -values[meter] / column[meter], column);
        }
    }

    /** Returns the absent meter with the largest normalised residual, or −1 if none has a notable one. */
    private int strongest(double[] residuals, IntPredicate isPresent, Set<Integer> takenOut) {
        int strongest = -1;
        double largest = MIN_PULL;
        for (int meter = 0; meter < residuals.length; meter++) {
            if (!isPresent.test(meter) && sensitivity.weight(meter) > 0 && !takenOut.contains(meter)) {
                double pull = sensitivity.weight(meter)
                        * residuals[meter]
                        * residuals[meter]
                        / Math.max(MIN_REDUNDANCY, sensitivity.redundancy(meter));
                if (pull > largest) {
                    largest = pull;
                    strongest = meter;
                }
            }
        }
        return strongest;
    }
}
