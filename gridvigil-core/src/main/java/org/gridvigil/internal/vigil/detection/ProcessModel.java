package org.gridvigil.internal.vigil.detection;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Transition;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.Transitions;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;

/** What the state equation x(t) = A x(t−1) + v predicts for each meter's fitted value. */
final class ProcessModel {
    private final Layout layout;
    private final double variance;
    private final Optional<Transition> transition;

    /** The buses whose angles move: all but the reference buses. */
    private final int[] moving;

    /** The variance that v adds to each meter's value. It changes only with the gain matrix. */
    private final double[] added;

    private long addedForVersion = -1;

    ProcessModel(Setup setup, Layout layout) {
        this.layout = layout;
        variance = Math.pow(setup.processSigma().orElseThrow(), 2);
        transition = setup.transition();
        moving = IntStream.range(0, layout.buses())
                .filter(bus -> layout.islands().referenceOf(bus) != bus)
                .toArray();
        added = new double[layout.meters()];
    }

    /**
     * Takes the predicted move out of the jumps, and adds the prediction's variance to theirs.
     *
     * @param startedStep the step that the frame starts, or 0 if it is inside one, where A does not act
     */
    void predict(FittedState fit, long startedStep, double[] jumps, double[] variances) {
        GainMatrix gain = fit.gain();
        if (addedForVersion != gain.version()) {
            addedForVersion = gain.version();
            Arrays.setAll(added, meter -> variance * gain.squaredLength(meter, layout.buses()));
        }
        for (int meter = 0; meter < added.length; meter++) {
            variances[meter] += added[meter];
        }
        if (startedStep > 1 && transition.isPresent()) {
            applyTransition(transition.get().into(startedStep), fit, jumps, variances);
        }
    }

    // The jump becomes h(x̂(t) − A x̂(t−1)), and the last fit's noise reaches it as hA G⁻¹ (hA)ᵀ.
    private void applyTransition(double[][] matrix, FittedState fit, double[] jumps, double[] variances) {
        double[] before = fit.acceptedState().clone();
        for (int bus = 0; bus < layout.buses(); bus++) {
            before[bus] -= fit.acceptedState()[layout.islands().referenceOf(bus)];
        }
        double[] move = before.clone();
        Transitions.apply(matrix, moving, move);
        Arrays.setAll(move, state -> move[state] - before[state]);
        RowPattern rows = layout.pattern();
        double[] jacobian = fit.model().jacobian();
        rows.subtractProduct(jacobian, move, jumps);
        for (int meter = 0; meter < jumps.length; meter++) {
            double[] product = new double[move.length];
            for (int entry = rows.start(meter); entry < rows.end(meter); entry++) {
                for (int index = 0; index < moving.length && rows.column(entry) < layout.buses(); index++) {
                    product[moving[index]] += jacobian[entry] * matrix[rows.column(entry)][moving[index]];
                }
            }
            double[] solved = product.clone();
            fit.gain().solve(solved);
            variances[meter] += IntStream.range(0, solved.length)
                    .mapToDouble(state -> product[state] * solved[state])
                    .sum();
        }
    }
}
