package org.gridvigil.internal.vigil.recover;

import static org.gridvigil.internal.vigil.recover.RecoveryTuning.BIAS_LEARNING_RATE;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.MAX_INNOVATION;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.MIN_JAMMING_EVIDENCE;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.MIN_PROCESS_VARIANCE;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.PREDICTION_VARIANCE_FACTOR;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.SCATTER_SAFETY_FACTOR;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.STATE_ERROR_SHARE;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.meter.Meter;

/**
 * A Kalman filter that gives the state while too many meters are attacked to trust any. As in the paper's second filter,
 * the last state is then better evidence than the readings, so it needs the process sigma. Each reading gets the weight
 * that its own frame shows it to deserve.
 */
final class FallbackFilter {
    private final MeasurementModel model;
    private final GainMatrix gain;
    private final double processVariance;
    private final double[] noise;
    private final double[] innovations;
    private final double[] weights;

    /** The variance of the false data on a typical meter. */
    private double biasVariance;

    FallbackFilter(Setup setup, MeasurementModel model) {
        this.model = model;
        gain = model.layout().newGain();
        processVariance =
                Math.max(MIN_PROCESS_VARIANCE, Math.pow(setup.processSigma().orElseThrow(), 2));
        noise = setup.meters().stream().mapToDouble(Meter::variance).toArray();
        innovations = new double[noise.length];
        weights = new double[noise.length];
    }

    /** Overwrites the last state with this frame's. */
    void update(Frame frame, IntPredicate dropped, double[] state) {
        model.evaluate(state, innovations);
        double excess = weighInnovations(frame, dropped);
        // A random walk's steady prior variance is about q + √(q r), for process variance q and measurement variance r.
        double prior = processVariance + STATE_ERROR_SHARE * Math.sqrt(processVariance * biasVariance);
        // Δ = (HᵀWH + I / prior)⁻¹ HᵀW (z − h(x))
        gain.factor(model.jacobian(), weights, 1 / prior);
        double[] step = new double[state.length];
        model.layout().pattern().gradient(model.jacobian(), weights, innovations, step);
        gain.solve(step);
        Arrays.setAll(state, index -> state[index] + step[index]);
        biasVariance += BIAS_LEARNING_RATE * (Math.max(0, excess) - biasVariance);
    }

    /** Turns predictions into innovations and sets their weights. Returns their mean variance beyond that of clean data. */
    private double weighInnovations(Frame frame, IntPredicate dropped) {
        Layout layout = model.layout();
        DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = 0;
            innovations[meter] = frame.means()[meter] - innovations[meter];
            if (frame.count(meter) > 0 && layout.isModelled(meter) && !dropped.test(meter)) {
                double scatter = frame.scatter(meter);
                boolean jammed = Likelihood.ofLargerVariance(scatter / noise[meter], frame.freedom(meter))
                        > MIN_JAMMING_EVIDENCE;
                double variance = (jammed ? SCATTER_SAFETY_FACTOR * scatter / frame.freedom(meter) : noise[meter])
                        / frame.count(meter);
                double usual = variance
                        + PREDICTION_VARIANCE_FACTOR
                                * processVariance
                                * layout.pattern().squaredLength(model.jacobian(), meter, layout.buses());
                double square = innovations[meter] * innovations[meter];
                double limit = MAX_INNOVATION * (usual + biasVariance);
                weights[meter] = 1 / (variance + biasVariance + Math.max(0, square - limit));
                if (!jammed) {
                    excess.accept(Math.min(square, limit) - usual);
                }
            }
        }
        return excess.getAverage();
    }

    void archive(Archive archive) {
        archive.section("fallback-filter", 1, version -> biasVariance = archive.keep(biasVariance));
    }
}
