package org.gridvigil.internal.vigil;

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
 * The state while too many meters are attacked for any to be trusted. It needs the process sigma: as in the paper's
 * second filter, the last state is then the best witness, and each reading counts for as little as its frame shows.
 */
final class Coasting {
    /** A meter's scatter in one frame must gain this many nats to count as jamming. */
    private static final double JAMMED = 3;

    private static final double WILD_SQUARED_SIGMAS = 9;
    private static final double LEARNING_RATE = 0.3;

    private final MeasurementModel model;
    private final GainMatrix gain;
    private final double processVariance;
    private final double[] noise;
    private final double[] innovations;
    private final double[] weights;

    /** The variance of the false data on a typical meter. */
    private double biasVariance;

    Coasting(Setup setup, MeasurementModel model) {
        this.model = model;
        gain = model.layout().newGain();
        processVariance = Math.max(1e-12, Math.pow(setup.processSigma().orElseThrow(), 2));
        noise = setup.meters().stream().mapToDouble(Meter::variance).toArray();
        innovations = new double[noise.length];
        weights = new double[noise.length];
    }

    /** Moves the state by one Kalman update, with a diagonal prior near the filter's steady one. */
    void update(Frame frame, IntPredicate dropped, double[] state) {
        Layout layout = model.layout();
        model.evaluate(state, innovations);
        DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = 0;
            innovations[meter] = frame.means()[meter] - innovations[meter];
            if (frame.count(meter) > 0 && layout.isModelled(meter) && !dropped.test(meter)) {
                boolean jammed =
                        Likelihood.ofLargerVariance(frame.scatter(meter) / noise[meter], frame.freedom(meter)) > JAMMED;
                double variance =
                        (jammed ? 2 * frame.scatter(meter) / frame.freedom(meter) : noise[meter]) / frame.count(meter);
                double usual = variance
                        + 2 * processVariance * layout.pattern().squaredLength(model.jacobian(), meter, layout.buses());
                double square = innovations[meter] * innovations[meter];
                double most = WILD_SQUARED_SIGMAS * (usual + biasVariance);
                weights[meter] = 1 / (variance + biasVariance + Math.max(0, square - most));
                if (!jammed) {
                    excess.accept(Math.min(square, most) - usual);
                }
            }
        }
        gain.factor(model.jacobian(), weights, 1 / (processVariance + Math.sqrt(processVariance * biasVariance) / 2));
        double[] step = new double[state.length];
        layout.pattern().gradient(model.jacobian(), weights, innovations, step);
        gain.solve(step);
        Arrays.setAll(state, index -> state[index] + step[index]);
        biasVariance += LEARNING_RATE * (Math.max(0, excess.getAverage()) - biasVariance);
    }

    void archive(Archive archive) {
        biasVariance = archive.keep(biasVariance);
    }
}
