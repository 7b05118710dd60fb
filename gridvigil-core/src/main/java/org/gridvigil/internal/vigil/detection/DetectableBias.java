package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.BIAS_SHIFTS;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_JUMP_CORRELATION;

import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.residual.LeastSquaresModel;
import org.gridvigil.internal.vigil.residual.MeterTolerances;

/** How large a steady bias must be for the tests of its meter to fire in time. */
public final class DetectableBias {
    private final Setup setup;
    private final MeterTolerances tolerances;
    private final int rowsPerFrame;
    private final double threshold;

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public DetectableBias(Setup setup, Layout layout) {
        this.setup = setup;
        tolerances = new MeterTolerances(setup);
        rowsPerFrame = FrameReader.rowsPerFrame(setup);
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

    /** Returns the bias, per unit, that raises an alarm within {@code delay} steps about half of the time. */
    public double smallestBias(int meter, double redundancy, int delay) {
        Baseline.Residual usual = tolerances.of(meter);
        double frames = (delay + 1.0) * setup.samples() / rowsPerFrame / usual.memory();
        double shiftPerBias =
                Math.sqrt(redundancy * rowsPerFrame) / setup.meters().get(meter).sigma();
        double slack = tolerances.slack(meter, shiftPerBias);
        // Under a shift μ, the CUSUM for δ gains δμ − δ²/2 a frame. It reaches the threshold t in n frames if
        // μ = t/(nδ) + δ/2.
        double steady = BIAS_SHIFTS.stream()
                        .mapToDouble(tuned -> threshold / (frames * tuned) + tuned / 2)
                        .min()
                        .orElseThrow()
                + slack;
        double sudden =
                usual.correlation() < MIN_JUMP_CORRELATION ? steady : Math.sqrt(2 * threshold) * usual.innovation();
        return Math.min(steady, Math.max(sudden, slack)) / shiftPerBias;
    }
}
