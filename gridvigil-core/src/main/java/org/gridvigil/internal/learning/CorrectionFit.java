package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;

/**
 * One Gauss-Newton step for the corrections p. It minimises Σ_blocks ‖P(r̄ − JΔ)‖²_W + ‖(p + Δ)/prior‖², where P takes
 * out whatever a change of state could explain. Correcting the causes, and not the residuals that they left, keeps the
 * result right at loads and topologies that the history never had.
 */
final class CorrectionFit {
    private static final int MAX_ITERATIONS = 400;
    private static final double CONVERGED = 0.01;

    private final List<Term> terms = new ArrayList<>();
    private final double[] gradient;
    private final double[] diagonal;
    private final double[] priors;

    private record Term(Sensitivities.Slopes slopes, GainMatrix gain) {
        /** Adds JᵀWP e to {@code sum}, and overwrites e. */
        void pull(double[] deviations, double[] sum) {
            gain.project(deviations);
            Arrays.setAll(deviations, meter -> gain.weight(meter) * deviations[meter]);
            slopes.addTransposed(deviations, false, sum);
        }
    }

    /** {@code priors} are standard deviations; a correction whose prior is 0 stays 0. */
    CorrectionFit(HistoryPass replay, List<Series> residuals, Sensitivities sensitivities, double[] priors) {
        this.priors = priors;
        gradient = new double[priors.length];
        diagonal = new double[priors.length];
        Layout layout = replay.layout;
        MeasurementModel model = layout.newModel();
        for (HistoryPass.Block block : replay.blocks) {
            double[] state =
                    Arrays.stream(block.stateSum).map(sum -> sum / block.fitted).toArray();
            model.setClosed(block.closed::get);
            double[] readings = new double[layout.meters()];
            model.evaluate(state, readings);
            double[] means = new double[readings.length];
            double[] weights = new double[readings.length];
            for (int meter = 0; meter < readings.length; meter++) {
                DoubleSummaryStatistics own = IntStream.range(block.first, block.end)
                        .mapToDouble(residuals.get(meter)::at)
                        .filter(Double::isFinite)
                        .summaryStatistics();
                double count = block.anchored.get(meter) ? 0 : (double) own.getCount();
                means[meter] = count == 0 ? 0 : own.getAverage() * block.scaleSums[meter] / count;
                weights[meter] = count / replay.setup.meters().get(meter).variance();
            }
            Term term = new Term(sensitivities.at(state, block.closed, readings), layout.newGain());
            term.gain().factor(model.jacobian(), weights);
            term.pull(means, gradient);
            Arrays.setAll(
                    weights, meter -> term.gain().weight(meter) * term.gain().redundancy(meter));
            term.slopes().addTransposed(weights, true, diagonal);
            terms.add(term);
        }
    }

    /** Moves the corrections by preconditioned conjugate gradients, in units of their priors. */
    void improve(double[] corrections) {
        int size = corrections.length;
        double[] rest = new double[size];
        Arrays.setAll(
                rest,
                index -> priors[index] == 0 ? 0 : priors[index] * gradient[index] - corrections[index] / priors[index]);
        double[] direction = new double[size];
        double last = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] scaled = IntStream.range(0, size)
                    .mapToDouble(index -> rest[index] / (1 + priors[index] * priors[index] * diagonal[index]))
                    .toArray();
            double now = Vectors.dot(rest, scaled);
            if (!(now > CONVERGED)) {
                return;
            }
            double keep = now / last;
            Arrays.setAll(direction, index -> scaled[index] + keep * direction[index]);
            double[] curvature = curvature(direction);
            double length = now / Vectors.dot(direction, curvature);
            for (int index = 0; index < size; index++) {
                corrections[index] += length * direction[index] * priors[index];
                rest[index] -= length * curvature[index];
            }
            last = now;
        }
    }

    private double[] curvature(double[] direction) {
        double[] change = IntStream.range(0, direction.length)
                .mapToDouble(index -> priors[index] * direction[index])
                .toArray();
        double[] sum = new double[direction.length];
        terms.forEach(term -> term.pull(term.slopes().times(change), sum));
        Arrays.setAll(sum, index -> priors[index] * sum[index] + direction[index]);
        return sum;
    }
}
