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
 * One Gauss-Newton step Δ for the corrections p. It minimises Σ_blocks ‖P(r̄ − JΔ)‖²_W + ‖(p + Δ)/prior‖². Here r̄ is a
 * block's mean residual, J the Jacobian of the readings in the corrections, and W the weights. The projection P removes
 * whatever a change of state could explain.
 *
 * <p>The fit corrects the meters and branches that cause the residuals, and does not just subtract the mean residuals.
 * So the result also holds at loads and topologies that the history never had.
 */
final class CorrectionFit {
    /** The most conjugate-gradient iterations. It bounds the time, and the next round goes on from the result. */
    private static final int MAX_ITERATIONS = 400;

    /**
     * The iterations stop at this squared norm of the preconditioned gradient. It is roughly the χ² still to be gained.
     */
    private static final double TOLERANCE = 0.01;

    private final List<Term> terms = new ArrayList<>();
    private final double[] gradient;
    private final double[] diagonal;
    private final double[] priors;

    private record Term(Sensitivities.Jacobian slopes, GainMatrix gain) {
        /** Adds JᵀWP e to {@code sum}, and overwrites e. */
        void addWeightedResidual(double[] deviations, double[] sum) {
            gain.project(deviations);
            Arrays.setAll(deviations, meter -> gain.weight(meter) * deviations[meter]);
            slopes.addTransposed(deviations, false, sum);
        }
    }

    /** {@code priors} are standard deviations; a correction whose prior is 0 stays 0. */
    CorrectionFit(HistoryPass pass, List<SeriesStatistics> residuals, Sensitivities sensitivities, double[] priors) {
        this.priors = priors;
        gradient = new double[priors.length];
        diagonal = new double[priors.length];
        Layout layout = pass.layout;
        MeasurementModel model = layout.newModel();
        for (HistoryPass.Block block : pass.blocks) {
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
                double count = block.rectangular.get(meter) ? 0 : (double) own.getCount();
                means[meter] = count == 0 ? 0 : own.getAverage() * block.scaleSums[meter] / count;
                weights[meter] = count / pass.setup.meters().get(meter).variance();
            }
            Term term = new Term(sensitivities.at(state, block.closed, readings), layout.newGain());
            term.gain().factor(model.jacobian(), weights);
            term.addWeightedResidual(means, gradient);
            Arrays.setAll(
                    weights, meter -> term.gain().weight(meter) * term.gain().redundancy(meter));
            term.slopes().addTransposed(weights, true, diagonal);
            terms.add(term);
        }
    }

    /** Moves the corrections by preconditioned conjugate gradients, in units of their priors. */
    void improve(double[] corrections) {
        int size = corrections.length;
        double[] residual = new double[size];
        Arrays.setAll(
                residual,
                index -> priors[index] == 0 ? 0 : priors[index] * gradient[index] - corrections[index] / priors[index]);
        double[] direction = new double[size];
        double previousNorm = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] preconditioned = IntStream.range(0, size)
                    .mapToDouble(index -> residual[index] / (1 + priors[index] * priors[index] * diagonal[index]))
                    .toArray();
            double norm = Vectors.dot(residual, preconditioned);
            if (!(norm > TOLERANCE)) {
                return;
            }
            double beta = norm / previousNorm;
            Arrays.setAll(direction, index -> preconditioned[index] + beta * direction[index]);
            double[] curvature = hessianTimes(direction);
            double stepLength = norm / Vectors.dot(direction, curvature);
            for (int index = 0; index < size; index++) {
                corrections[index] += stepLength * direction[index] * priors[index];
                residual[index] -= stepLength * curvature[index];
            }
            previousNorm = norm;
        }
    }

    /** Returns (I + D Σ JᵀWPJ D) times a direction, where D is the diagonal matrix of the priors. */
    private double[] hessianTimes(double[] direction) {
        double[] change = IntStream.range(0, direction.length)
                .mapToDouble(index -> priors[index] * direction[index])
                .toArray();
        double[] sum = new double[direction.length];
        terms.forEach(term -> term.addWeightedResidual(term.slopes().times(change), sum));
        Arrays.setAll(sum, index -> priors[index] * sum[index] + direction[index]);
        return sum;
    }
}
