package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.FIRST_MOVEMENT_MARGIN;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_EVIDENCE_BEYOND_ONE_METER;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_MOVEMENT_EVIDENCE;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_SCATTER_JAMMING_EVIDENCE;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;

/**
 * Tells jamming from a state that moves within a frame. Movement scatters the readings only in ways that some state
 * explains. Jamming also scatters the residuals of the single rows.
 */
final class ScatterClassifier {
    /** The name under which events report movement within a frame. It only judges other tests' alarms. */
    static final String TEST = "state-scatter";

    private ScatterClassifier() {}

    /**
     * Returns whether movement explains the scatter of the frames from {@code first} to this one.
     *
     * @param movedBefore whether it has just been found to, so that only plain jamming changes the verdict
     */
    static boolean isMovement(ScreenedFrame frame, long first, ResidualSensitivity sensitivity, boolean movedBefore) {
        int meters = frame.readings().means().length;
        double[] ofMeters = new double[meters];
        double ofResiduals = 0;
        double rowFreedom = 0;
        for (long number = first; number <= frame.number(); number++) {
            double[][] rows = frame.recentRows().centred(number);
            int count = rows.length;
            rowFreedom += Math.max(0, count - 1);
            for (double[] deviations : rows) {
                IntToDoubleFunction square =
                        meter -> sensitivity.weight(meter) / count * deviations[meter] * deviations[meter];
                Arrays.setAll(ofMeters, meter -> ofMeters[meter] + square.applyAsDouble(meter));
                sensitivity.project(deviations);
                ofResiduals += IntStream.range(0, meters).mapToDouble(square).sum();
            }
        }
        int[] used = IntStream.range(0, meters)
                .filter(meter -> sensitivity.weight(meter) != 0)
                .toArray();
        double residualFreedom = rowFreedom
                * Arrays.stream(used).mapToDouble(sensitivity::redundancy).sum();
        double freedom = rowFreedom * used.length;
        double total = Arrays.stream(ofMeters).sum();
        double withoutLargest = total - Arrays.stream(ofMeters).max().orElse(0);

        // The scatter splits into a part that a state explains and a part in the residuals, and each is χ².
        double movement = Likelihood.ofLargerVariance(total - ofResiduals, freedom - residualFreedom);
        return movement >= MIN_MOVEMENT_EVIDENCE
                && Likelihood.ofLargerVariance(ofResiduals, residualFreedom) < MIN_SCATTER_JAMMING_EVIDENCE
                && Likelihood.ofLargerVariance(withoutLargest, freedom - rowFreedom) >= MIN_EVIDENCE_BEYOND_ONE_METER
                && (movedBefore || movement > Likelihood.ofLargerVariance(total, freedom) + FIRST_MOVEMENT_MARGIN);
    }
}
