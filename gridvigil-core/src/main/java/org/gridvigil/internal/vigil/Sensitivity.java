package org.gridvigil.internal.vigil;

import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.Layout;

/** How large a steady bias must be for {@code vigil}'s test of its meter to fire in time. */
public final class Sensitivity {
    private final Setup setup;
    private final Tolerances tolerances;
    private final int rowsPerFrame;
    private final double threshold;

    public Sensitivity(Setup setup, Layout layout) {
        this.setup = setup;
        tolerances = new Tolerances(setup);
        rowsPerFrame = FrameReader.rowsPerFrame(setup, layout);
        threshold = new TestBank(
                        setup, layout, tolerances, setup.parameter("h", Math.log(VigilDetector.periodOf(setup))))
                .statistics()
                .get(0)
                .threshold();
    }

    /** Returns the redundancy below which a meter is not tested. */
    public static double leastRedundancy(ModelKind model) {
        return Evidence.leastRedundancy(model);
    }

    // A CUSUM for shift δ gains δμ − δ²/2 a frame from a shift μ, and has the frames of steps 0 to the delay to reach
    // its threshold.
    public double smallestBias(int meter, double redundancy, int delay) {
        double frames = (delay + 1.0)
                * setup.samples()
                / rowsPerFrame
                / tolerances.of(meter).memory();
        double shiftPerBias =
                Math.sqrt(redundancy * rowsPerFrame) / setup.meters().get(meter).sigma();
        double shift = MeterTests.shifts()
                .map(tuned -> threshold / (frames * tuned) + tuned / 2)
                .min()
                .orElseThrow();
        double steady = shift + tolerances.slack(meter, shiftPerBias);
        double sudden = tolerances.of(meter).correlation() < JumpTests.MIN_CORRELATION
                ? steady
                : Math.sqrt(2 * threshold) * tolerances.of(meter).innovation();
        return Math.min(steady, Math.max(sudden, tolerances.slack(meter, shiftPerBias))) / shiftPerBias;
    }
}
