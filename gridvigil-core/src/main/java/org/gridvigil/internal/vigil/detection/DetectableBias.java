package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.BIAS_SHIFTS;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_JUMP_CORRELATION;

import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.residual.LeastSquaresModel;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.SettledAllowances;

/** How large a steady bias must be for the tests of its meter to fire in time. */
public final class DetectableBias {
    private final SettledAllowances allowances;
    private final MeterTolerances tolerances;
    private final double threshold;

    /** Takes the set-up with its baseline's corrections, its layout, and what is allowed for on it. */
    public DetectableBias(Setup setup, Layout layout, SettledAllowances allowances) {
        this.allowances = allowances;
        tolerances = allowances.tolerances();
        TestBank bank = new TestBank(
                setup,
                LeastSquaresModel.nominalSensitivity(layout, setup.meters()),
                minRedundancy(setup.model()),
                tolerances,
                new FalseAlarmBudget(setup, tolerances));
        threshold = bank.threshold(TestName.METER_BIAS);
    }

    /** Returns the redundancy below which a meter is not tested. */
    public static double minRedundancy(ModelKind model) {
        return LeastSquaresModel.minRedundancy(model);
    }

    /** Returns the shift of a meter's normalised residual that raises an alarm within so many frames half of the time. */
    public double smallestShift(int meter, double slack, double frames) {
        Baseline.Residual usual = tolerances.of(meter);
        double samples = frames / usual.memory();
        double largest = BIAS_SHIFTS.get(BIAS_SHIFTS.size() - 1);
        // Under a shift μ, the CUSUM for δ gains δμ − δ²/2 a frame. It reaches the threshold t in n frames if
        // μ = t/(nδ) + δ/2.
        double steady = BIAS_SHIFTS.stream()
                        .mapToDouble(tuned -> threshold / (samples * tuned)
                                + tuned / 2
                                - (tuned == largest ? allowances.slackOfSmallErrors(meter) : 0))
                        .min()
                        .orElseThrow()
                + slack;
        // On an operated grid one alarm is not enough, and the test of jumps raises no second.
        double sudden = usual.correlation() < MIN_JUMP_CORRELATION || tolerances.isOperated()
                ? steady
                : Math.sqrt(2 * threshold) * usual.innovation();
        return Math.min(steady, Math.max(sudden, slack));
    }
}
