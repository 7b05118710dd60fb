package org.gridvigil.inspection;

import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.vigil.detection.DetectableBias;
import org.gridvigil.internal.vigil.identify.BadDataIdentifier;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.SettledAllowances;
import org.gridvigil.internal.vigil.track.LeastWaits;

/** The smallest bias that passes every stage of {@code vigil} in time. Each stage is asked for its own part. */
final class PromisedBiases {
    /**
     * A factor on the shift, on an operated grid. Moving load and controls take up a little of a bias, and put off some
     * alarms. Without it, only 35 to 50% of the biases that were planted on simulated grids were named in time.
     */
    private static final double OPERATING_MARGIN = 1.15;

    private final Setup setup;
    private final SettledAllowances allowances;
    private final MeterTolerances tolerances;
    private final GainMatrix gain;
    private final DetectableBias detection;
    private final BadDataIdentifier naming;
    private final LeastWaits waits;
    private final ControlLookalikes lookalikes;

    /** Takes the set-up with its baseline's corrections, and its nominal model. */
    PromisedBiases(Setup setup, MeasurementModel model, IntToDoubleFunction deadbands, IntPredicate leftOut) {
        this.setup = setup;
        Layout layout = model.layout();
        double[] readings = new double[layout.meters()];
        layout.newModel().evaluate(layout.fileState(), readings);
        allowances = new SettledAllowances(setup, deadbands, readings);
        tolerances = allowances.tolerances();
        gain = Observability.gain(model, allowances.meters(), leftOut);
        detection = new DetectableBias(setup, layout, allowances);
        naming = new BadDataIdentifier(tolerances);
        waits = new LeastWaits(setup, tolerances);
        lookalikes = new ControlLookalikes(setup, model, gain);
    }

    /** Returns the meters on which a bias can pass for the move of a control. */
    Map<Integer, Control> lookalikes() {
        return lookalikes.byMeter();
    }

    /** Returns the bias, per unit, that is reported within {@code delay} steps about half of the time; or NaN for none. */
    double smallest(int meter, int delay) {
        int rowsPerFrame = FrameReader.rowsPerFrame(setup);
        double frames = (delay + 1.0) * setup.samples() / rowsPerFrame;
        double redundancy = gain.redundancy(meter);
        if (lookalikes().containsKey(meter)
                || frames <= waits.frames(meter)
                || redundancy < DetectableBias.minRedundancy(setup.model())) {
            return Double.NaN;
        }
        double shiftPerBias = Math.sqrt(redundancy * rowsPerFrame)
                / allowances.meters().get(meter).sigma();
        double slack = tolerances.slack(meter, shiftPerBias);
        double shift = detection.smallestShift(meter, slack, frames);
        // On an operated grid, an alarm that names no meter is held back. Beside a control, the meter must be named by
        // the evidence that a move leaves unexplained.
        double likeness = lookalikes.likeness(meter);
        if (tolerances.isOperated() || likeness > 0) {
            shift = Math.max(shift, naming.smallestNamedShift(meter, slack, (int) frames) / Math.sqrt(1 - likeness));
        }
        shift *= tolerances.isOperated() ? OPERATING_MARGIN : 1;
        return shift / shiftPerBias / allowances.shareNotLearned(meter, frames);
    }
}
