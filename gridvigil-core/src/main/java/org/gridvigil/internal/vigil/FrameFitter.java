package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;

/** Fits one frame with the suspects distrusted, falling back on a robust fit when wild readings spoil the plain one. */
final class FrameFitter {
    private final Layout layout;
    private final StateEstimator estimator;
    private final Casebook casebook;
    private final Evidence evidence;
    private final double[] inverseNoise;
    private final double[] weights;
    private final double[] deviations;
    private boolean plain;

    FrameFitter(Setup setup, MeasurementModel model, Casebook casebook, Tolerances tolerances) {
        this.casebook = casebook;
        layout = model.layout();
        estimator = new StateEstimator(model, setup.meters());
        evidence = new Evidence(setup, tolerances);
        inverseNoise = IntStream.range(0, layout.meters())
                .mapToDouble(meter ->
                        layout.isModelled(meter) ? 1 / setup.meters().get(meter).variance() : 0)
                .toArray();
        weights = new double[layout.meters()];
        deviations = new double[layout.meters()];
    }

    /** Fits the frame and gathers its evidence. Returns false if no fit converges, and then keeps the last state. */
    boolean fit(Frame frame) {
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = frame.count(meter) * inverseNoise[meter];
        }
        casebook.distrust(frame, weights);
        plain = estimator.fit(frame.means(), weights) && isSound(frame);
        if (!plain && !fitRobustly(frame)) {
            boolean converged = estimator.fitAfresh(frame.means(), weights);
            plain = converged && isSound(frame);
            if (!converged) {
                estimator.revert();
                return false;
            }
        }
        double[] residuals = estimator.residuals();
        for (int meter = 0; meter < weights.length; meter++) {
            boolean counts = estimator.weights()[meter] != 0 || casebook.isSuspected(meter);
            deviations[meter] = counts ? residuals[meter] : Double.NaN;
        }
        return true;
    }

    private boolean isSound(Frame frame) {
        evidence.gather(frame, estimator.residuals(), estimator.gain(), casebook::isSuspected);
        return !evidence.hasGrossError();
    }

    private boolean fitRobustly(Frame frame) {
        if (!estimator.fitRobustly(frame.means(), weights)) {
            return false;
        }
        double[] projected = estimator.residuals().clone();
        estimator.gain().project(projected);
        evidence.gather(frame, projected, estimator.gain(), casebook::isSuspected);
        return true;
    }

    /** Returns whether the last fit's deviations are exact enough that a second diagnosis would see nothing new. */
    boolean isExact() {
        return plain && layout.kind().isLinear();
    }

    /** Returns the weights of a frame of {@code rows} full rows with nobody suspected, less the faint currents. */
    double[] trustedWeights(int rows) {
        double[] trusted = new double[weights.length];
        Arrays.setAll(
                trusted,
                meter -> weights[meter] != 0 && estimator.weights()[meter] == 0 ? 0 : rows * inverseNoise[meter]);
        return trusted;
    }

    /** Returns the weights that a frame's readings have with nobody suspected. */
    double[] statedWeights(Frame frame) {
        return IntStream.range(0, weights.length)
                .mapToDouble(meter -> frame.count(meter) * inverseNoise[meter])
                .toArray();
    }

    /** Returns the buses that a frame leaves unobserved even with nobody suspected. */
    List<Integer> unobservedAnyway(Frame frame) {
        GainMatrix gain = layout.newGain();
        gain.factor(estimator.model().jacobian(), statedWeights(frame));
        return Observability.unobservedBuses(estimator.model(), gain);
    }

    StateEstimator estimator() {
        return estimator;
    }

    Evidence evidence() {
        return evidence;
    }

    /** Returns the live array of readings less the fitted state's, NaN where a reading does not count. */
    double[] deviations() {
        return deviations;
    }
}
