package org.gridvigil.internal.estimation;

import java.util.Arrays;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Moves a fitted state to the nearest one in which the equations hold. The fit gives them only a moderate weight, which
 * leaves each a small residual r. With their rows C, the move is Δ = G⁻¹Cᵀλ, where (C G⁻¹Cᵀ) λ = r. The multipliers λ
 * are found by conjugate gradients, scaled by the weights. One step is nearly always enough. Not thread-safe.
 */
final class ExactEquations {
    /** A share of an equation's σ, which is itself a twentieth of a meter's and never more than a meter's. */
    private static final double TOLERANCE = 0.004;

    /** Only equations beside couplers need more than two steps. The limit bounds the time for one frame. */
    private static final int MAX_STEPS = 12;

    /** A share of an equation's own variance. With less along a direction, the state cannot move that way. */
    private static final double MIN_CURVATURE = 1e-6;

    private final MeasurementModel model;
    private final RowPattern rows;
    private final int first;
    private final double[] left;
    private final double[] direction;
    private final double[] response;
    private final double[] move;

    ExactEquations(MeasurementModel model) {
        this.model = model;
        Layout layout = model.layout();
        rows = layout.pattern();
        first = layout.firstEquation();
        left = new double[layout.meters() - first];
        direction = new double[left.length];
        response = new double[left.length];
        move = new double[layout.states()];
    }

    /** Overwrites {@code state}. The residuals stay those of the fit, because the gain gives their variances. */
    void enforce(GainMatrix gain, double[] weights, double[] residuals, double[] state) {
        for (int index = 0; index < left.length; index++) {
            left[index] = weights[first + index] == 0 ? 0 : residuals[first + index];
        }
        double lastSquares = Double.POSITIVE_INFINITY;
        Arrays.fill(direction, 0);
        for (int step = 0; step < MAX_STEPS; step++) {
            double squares = 0;
            double largest = 0;
            for (int index = 0; index < left.length; index++) {
                double square = weights[first + index] * left[index] * left[index];
                squares += square;
                largest = Math.max(largest, square);
            }
            if (largest <= TOLERANCE * TOLERANCE) {
                return;
            }
            for (int index = 0; index < left.length; index++) {
                direction[index] = weights[first + index] * left[index] + squares / lastSquares * direction[index];
            }
            double curvature = respond(gain, weights);
            if (!(curvature > MIN_CURVATURE * squares)) {
                return;
            }
            Vectors.addScaled(state, squares / curvature, move);
            Vectors.addScaled(left, -squares / curvature, response);
            lastSquares = squares;
        }
    }

    // move = G⁻¹Cᵀp and response = C · move, for the direction p. Returns p · response.
    private double respond(GainMatrix gain, double[] weights) {
        double[] jacobian = model.jacobian();
        Arrays.fill(move, 0);
        for (int index = 0; index < left.length; index++) {
            rows.addRow(jacobian, first + index, direction[index], move);
        }
        gain.solve(move);
        for (int index = 0; index < left.length; index++) {
            response[index] = weights[first + index] == 0 ? 0 : rows.dot(jacobian, first + index, move);
        }
        return Vectors.dot(direction, response);
    }
}
