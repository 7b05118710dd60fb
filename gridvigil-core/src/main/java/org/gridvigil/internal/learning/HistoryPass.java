package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.FittedJumps;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.StatusInputs;

/**
 * Fits every row of a history under a baseline. It keeps the standardised residuals, the jumps of the fitted values
 * from row to row, and the mean state of each block of rows.
 */
final class HistoryPass {
    /**
     * The most blocks that are planned, since each costs a factorisation. It gives hourly blocks for a week of data.
     */
    private static final int MAX_BLOCKS = 168;

    /** The fewest blocks that are planned. Only different loads can tell a meter's gain from its offset. */
    private static final int MIN_BLOCKS = 16;

    /** A limit on blocks times meters, which bounds the memory on a large grid. */
    private static final int MAX_BLOCK_VALUES = 300_000;

    /** The least share of a meter's error that must show in its residual. Below it, the residual says too little. */
    private static final double MIN_REDUNDANCY = 0.01;

    /** The least planned length of a block, in rows, so that its mean residual averages out some noise. */
    private static final int MIN_BLOCK_ROWS = 4;

    /** A residual of this size, per unit, comes from a gross error that has also distorted the fitted state. */
    private static final double GROSS_RESIDUAL = 1;

    /** Consecutive rows with one topology. The state moves so little in them that its mean can represent it. */
    static final class Block {
        final int first;
        final BitSet closed = new BitSet();
        final double[] stateSum;
        final double[] scaleSums;
        final BitSet rectangular = new BitSet();
        int end;
        int fitted;

        Block(int first, MeasurementModel model) {
            this.first = first;
            IntStream.range(0, model.layout().grid().branches().size())
                    .filter(model::isClosed)
                    .forEach(closed::set);
            stateSum = new double[model.layout().states()];
            scaleSums = new double[model.layout().meters()];
        }
    }

    final Setup setup;
    final Layout layout;

    /** By meter, then row; NaN where there is none. */
    final float[][] standardised;

    /** By meter, then row: the fitted value's jump. */
    final float[][] jumps;

    /** By meter: the least variance that noise gives such a jump. */
    final double[] jumpNoises;

    /** The rows that no state fits. */
    final BitSet unfitted = new BitSet();

    /** The rows that follow a gap in time. */
    final BitSet gaps;

    final List<Block> blocks = new ArrayList<>();

    HistoryPass(Setup stated, List<double[]> rows, BitSet gaps) {
        this.gaps = gaps;
        CorrectedSetup corrected = new CorrectedSetup(stated);
        setup = corrected.setup();
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        standardised = new float[layout.meters()][rows.size()];
        jumps = new float[layout.meters()][rows.size()];
        Stream.of(standardised, jumps).flatMap(Arrays::stream).forEach(series -> Arrays.fill(series, Float.NaN));
        jumpNoises = new double[layout.meters()];
        Arrays.fill(jumpNoises, Double.POSITIVE_INFINITY);
        MeasurementModel model = layout.newModel();
        StatusInputs statuses = new StatusInputs(model);
        StateEstimator estimator = new StateEstimator(model, setup.meters());
        FittedJumps fitted = new FittedJumps(layout);
        int blockLength = Math.max(
                MIN_BLOCK_ROWS,
                rows.size() / Math.max(MIN_BLOCKS, Math.min(MAX_BLOCKS, MAX_BLOCK_VALUES / layout.meters())));
        double[] weights = new double[layout.meters()];
        for (int index = 0; index < rows.size(); index++) {
            double[] row = rows.get(index).clone();
            statuses.switched().clear();
            statuses.apply(row);
            corrected.apply(row);
            if (index % blockLength == 0 || !statuses.switched().isEmpty()) {
                blocks.add(new Block(index, model));
            }
            Block block = blocks.get(blocks.size() - 1);
            block.end = index + 1;
            Arrays.setAll(
                    weights,
                    meter -> layout.isModelled(meter) && !Double.isNaN(row[meter])
                            ? 1 / setup.meters().get(meter).variance()
                            : 0);
            if (gaps.get(index)) {
                fitted.forget();
            }
            estimator.revert();
            if (estimator.fit(row, weights) || estimator.fitAfresh(row, weights)) {
                // The search is too slow for every row. A flow that reverses is put right by the next block.
                if (index == block.first && estimator.tryOtherFlowDirections(row, weights) > 0) {
                    fitted.forget();
                }
                fitted.add(row, estimator);
                recordRow(index, block, estimator, fitted);
            } else {
                unfitted.set(index);
            }
        }
        blocks.removeIf(
                block -> block.fitted == 0 || (2 * block.fitted < blockLength && blocks.size() > 2 * MAX_BLOCKS));
    }

    /** Returns each meter's standardised residuals. */
    List<SeriesStatistics> residuals() {
        return Arrays.stream(standardised)
                .map(values -> new SeriesStatistics(values, gaps))
                .toList();
    }

    private void recordRow(int row, Block block, StateEstimator estimator, FittedJumps fitted) {
        double largest = 0;
        for (int meter = 0; meter < standardised.length; meter++) {
            double redundancy =
                    estimator.weights()[meter] == 0 ? 0 : estimator.gain().redundancy(meter);
            // An ampere meter with a lowered weight has a residual that says nothing of its own noise.
            if (redundancy >= MIN_REDUNDANCY && estimator.weightShare(meter) == 1) {
                double deviation = Math.sqrt(redundancy / estimator.weights()[meter]);
                standardised[meter][row] = (float) (estimator.residuals()[meter] / deviation);
                largest = Math.max(largest, Math.abs(estimator.residuals()[meter]));
                block.scaleSums[meter] += deviation;
            }
            jumps[meter][row] = (float) fitted.jumps()[meter];
            jumpNoises[meter] = Double.isNaN(fitted.jumps()[meter])
                    ? jumpNoises[meter]
                    : Math.min(jumpNoises[meter], fitted.noises()[meter]);
            block.rectangular.set(
                    meter,
                    block.rectangular.get(meter)
                            || (estimator.model() instanceof AcModel ac && ac.isRectangular(meter)));
        }
        // A state that a gross error has distorted enters the mean only if the block has no other.
        if (largest < GROSS_RESIDUAL || block.fitted == 0) {
            block.fitted++;
            for (int state = 0; state < block.stateSum.length; state++) {
                block.stateSum[state] += state < layout.buses()
                        ? estimator.angle(state)
                        : estimator.state()[state];
            }
        }
        if (largest < GROSS_RESIDUAL) {
            estimator.accept();
        }
    }
}
