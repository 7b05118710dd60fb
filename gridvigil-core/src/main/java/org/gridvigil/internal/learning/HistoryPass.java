package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.FittedJumps;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.model.StatusInputs;
import org.gridvigil.meter.Quantity;

/**
 * Fits the first rows of a history under the corrections so far. It keeps the residuals, the jumps of the fitted values
 * from row to row, and the mean state of each block of rows.
 */
final class HistoryPass {
    /** The blocks that are planned. It gives hourly blocks for a week of data. */
    private static final int BLOCKS = 168;

    /** The least planned length of a block, in rows, so that its mean averages out some noise. */
    private static final int MIN_BLOCK_ROWS = 4;

    /** The least share of a meter's error that must show in its residual. Below it, the residual says too little. */
    static final double MIN_REDUNDANCY = 0.01;

    /** A residual of this size, per unit, comes from a gross error that has also distorted the fitted state. */
    private static final double GROSS_RESIDUAL = 1;

    /** The most blocks between two searches for a flow that ampere meters have the wrong way round. */
    private static final int MAX_SEARCH_BLOCKS = 32;

    /** A share of all meters. With fewer ampere meters, the powers give the directions, and only the first row is searched. */
    private static final double MIN_AMPERE_SHARE = 0.1;

    /** The fall in χ² that shows a reversal. Noise alone gives less, on a branch with almost no flow. */
    private static final double MIN_REVERSAL_GAIN = 10;

    /** The blocks for which one factor of the gain matrix may serve. The residuals' variances come from it too. */
    private static final int FACTOR_BLOCKS = 3;

    /** The rows that are fitted robustly, to find the meters that are always far off. */
    private static final int ROBUST_ROWS = 11;

    /** Standard deviations. A meter that is usually further off would drag the fit to where it is no longer linear. */
    private static final double DISTRUSTED_SIGMAS = 25;

    /** Standard deviations. A distrusted meter is weighted as if its usual error were this many. */
    private static final double DISTRUSTED_ERROR = 3;

    /** Consecutive rows with one topology. The state moves so little in them that its mean can represent it. */
    static final class Block {
        final int first;
        final BitSet closed = new BitSet();
        final double[] stateSum;

        /** The fitted value of each meter in one of the rows. */
        final double[] readings;

        /** The share of its weight that each meter kept in that row. */
        final double[] shares;

        int end;
        int fitted;

        Block(int first, MeasurementModel model) {
            this.first = first;
            IntStream.range(0, model.layout().grid().branches().size())
                    .filter(model::isClosed)
                    .forEach(closed::set);
            stateSum = new double[model.layout().states()];
            readings = new double[model.layout().meters()];
            shares = new double[readings.length];
        }
    }

    final Setup setup;
    final Layout layout;
    final ScreenedHistory history;
    final int rows;

    /** By meter, then row; NaN where there is none. */
    final float[][] residuals;

    /** By meter, then row: the residual's standard deviation; NaN where it says nothing of the meter's noise. */
    final float[][] deviations;

    /** By meter, then row: the fitted value's jump. */
    final float[][] jumps;

    /** By meter: the least variance that noise gives such a jump. */
    final double[] jumpNoises;

    /** By meter: the share of its weight that it gets. It is below 1 for one that is always far off. */
    final double[] trust;

    /** The rows that no state fits. */
    final BitSet unfitted = new BitSet();

    /** Those, and the rows with no readings. */
    final BitSet empty = new BitSet();

    /** The rows in which a reported status changes. */
    final BitSet switchings = new BitSet();

    final List<Block> blocks = new ArrayList<>();

    /** By row, the positions that the fits used. The search for moves changes the paths, but not the fitted states. */
    final Map<Place, double[]> positions = new TreeMap<>();

    private final CorrectedSetup corrected;
    private final NoiseLevels noise;
    private final Corrections corrections;
    private final ControlPaths paths;

    private final double[] row;
    private final double[] weights;
    private long topologyOfLastFit;
    private BitSet presentInLastFit = new BitSet();

    /** The variance of each equation, and of each meter whose full weight the gain matrix could not take; or 0. */
    private final double[] leastVariances;

    HistoryPass(
            CorrectedSetup corrected,
            ScreenedHistory history,
            int rows,
            NoiseLevels noise,
            ControlPaths paths,
            Corrections corrections) {
        this.corrections = corrections;
        this.corrected = corrected;
        this.history = history;
        this.rows = rows;
        this.noise = noise;
        this.paths = paths;
        paths.displaced()
                .forEach(place -> positions.put(
                        place,
                        IntStream.range(0, rows)
                                .mapToDouble(index -> paths.position(place, index))
                                .toArray()));
        setup = corrected.setup();
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        residuals = new float[layout.meters()][rows];
        deviations = new float[layout.meters()][rows];
        jumps = new float[layout.meters()][rows];
        Stream.of(residuals, deviations, jumps)
                .flatMap(Arrays::stream)
                .forEach(series -> Arrays.fill(series, Float.NaN));
        jumpNoises = new double[layout.meters()];
        Arrays.fill(jumpNoises, Double.POSITIVE_INFINITY);
        trust = new double[layout.meters()];
        Arrays.fill(trust, 1);
        row = new double[layout.meters()];
        weights = new double[layout.meters()];
        leastVariances = IntStream.range(0, weights.length)
                .mapToDouble(meter ->
                        meter >= noise.meters() || setup.meters().get(meter).sigma() > noise.sigma(meter)
                                ? setup.meters().get(meter).variance()
                                : 0)
                .toArray();
    }

    /** Lowers the weights of the meters that robust fits of a few rows find far off. That accuses none of them. */
    void distrustGrossMeters() {
        MeasurementModel model = layout.newModel();
        StatusInputs statuses = new StatusInputs(model);
        StateEstimator estimator = new StateEstimator(model, setup.meters());
        List<double[]> errors = new ArrayList<>();
        for (int index = 0; index < rows; index++) {
            if (prepare(index, model, statuses) && index >= (errors.size() + 0.5) * rows / ROBUST_ROWS) {
                estimator.fitRobustly(row, weights);
                errors.add(IntStream.range(0, row.length)
                        .mapToDouble(meter -> weights[meter] == 0
                                ? 0
                                : Math.abs(estimator.residuals()[meter]) * Math.sqrt(weights[meter]))
                        .toArray());
            }
        }
        double[] byControls = reachOfControls(model, estimator.state());
        for (int meter = 0; meter < noise.meters(); meter++) {
            int own = meter;
            double error = SeriesStatistics.quantile(
                    errors.stream().mapToDouble(sizes -> sizes[own]).toArray(), 0.5);
            trust[meter] = error > DISTRUSTED_SIGMAS + byControls[meter] ? Math.pow(DISTRUSTED_ERROR / error, 2) : 1;
        }
    }

    /** Returns how far a tap or a shunt could move each reactive meter, in its standard deviations. */
    private double[] reachOfControls(MeasurementModel model, double[] state) {
        double[] reach = new double[layout.meters()];
        for (Control control : paths.unreported()) {
            Direction direction = model.direction(control.kind(), control.element(), state);
            double range = control.step() * (control.positions().size() - 1);
            for (int index = 0; index < direction.meters().length && control.kind() != Control.Kind.SHIFT; index++) {
                int meter = direction.meters()[index];
                if (layout.quantity(meter) == Quantity.REACTIVE_POWER) {
                    reach[meter] += Math.abs(direction.slopes()[index]) * range / Math.sqrt(variance(meter, 0));
                }
            }
        }
        return reach;
    }

    void fitRows() {
        MeasurementModel model = layout.newModel();
        StatusInputs statuses = new StatusInputs(model);
        StateEstimator estimator = new StateEstimator(model, setup.meters());
        FittedJumps fitted = new FittedJumps(layout);
        int blockLength = Math.max(MIN_BLOCK_ROWS, rows / BLOCKS);
        int nextSearch = 0;
        int searchBlocks = 1;
        for (int index = 0; index < rows; index++) {
            statuses.switched().clear();
            boolean hasReadings = prepare(index, model, statuses);
            switchings.set(index, index > 0 && !statuses.switched().isEmpty());
            if (index % blockLength == 0 || switchings.get(index)) {
                blocks.add(new Block(index, model));
            }
            Block block = blocks.get(blocks.size() - 1);
            block.end = index + 1;
            if (history.gaps().get(index) || !hasReadings) {
                fitted.forget();
            }
            empty.set(index);
            if (!hasReadings) {
                continue;
            }
            if (fit(
                    estimator,
                    index % (FACTOR_BLOCKS * blockLength) != 0
                            && estimator.model().topologyVersion() == topologyOfLastFit)) {
                // The search is too slow for every row, so it comes more seldom while it finds nothing.
                if (index >= nextSearch) {
                    boolean reversed = estimator.tryOtherFlowDirections(row, weights) > MIN_REVERSAL_GAIN;
                    searchBlocks = reversed ? 1 : Math.min(MAX_SEARCH_BLOCKS, 2 * searchBlocks);
                    nextSearch = estimator.ampereMeters() < MIN_AMPERE_SHARE * layout.meters()
                            ? rows
                            : index + searchBlocks * blockLength;
                    if (reversed) {
                        fitted.forget();
                    }
                }
                empty.clear(index);
                fitted.add(row, estimator);
                recordRow(index, block, estimator, fitted);
            } else {
                unfitted.set(index);
                fitted.forget();
            }
        }
        blocks.removeIf(block -> block.fitted == 0);
    }

    private boolean fit(StateEstimator estimator, boolean factorIsRecent) {
        BitSet present = new BitSet();
        IntStream.range(0, row.length).forEach(meter -> present.set(meter, weights[meter] != 0));
        estimator.revert();
        if (factorIsRecent && present.equals(presentInLastFit) && estimator.fitWithLastFactor(row)) {
            return true;
        }
        estimator.revert();
        boolean fitted = estimator.fit(row, weights) || estimator.fitAfresh(row, weights);
        topologyOfLastFit = estimator.model().topologyVersion();
        presentInLastFit = fitted ? present : new BitSet();
        return fitted;
    }

    /** Sets the readings, the weights and the network for a row, and returns whether any meter has a reading. */
    private boolean prepare(int index, MeasurementModel model, StatusInputs statuses) {
        history.copyRow(index, row);
        statuses.apply(row);
        corrected.apply(row);
        for (int equation = noise.meters(); equation < row.length; equation++) {
            row[equation] += corrections.of(Parameter.Kind.LOAD, equation);
        }
        positions.forEach((place, byRow) -> model.setPosition(place.kind(), place.element(), byRow[index]));
        boolean any = false;
        for (int meter = 0; meter < row.length; meter++) {
            boolean used = layout.isModelled(meter) && !Double.isNaN(row[meter]) && !noise.isLeftOut(meter);
            weights[meter] = used ? trust[meter] / variance(meter, row[meter]) : 0;
            any |= used && meter < noise.meters();
        }
        return any;
    }

    /** Returns the variance of a corrected reading, as the detector will take it. */
    double variance(int meter, double reading) {
        return Math.max(leastVariances[meter], meter < noise.meters() ? noise.variance(meter, reading) : 0);
    }

    float standardised(int meter, int index) {
        return residuals[meter][index] / deviations[meter][index];
    }

    private void recordRow(int index, Block block, StateEstimator estimator, FittedJumps fitted) {
        double largest = 0;
        for (int meter = 0; meter < row.length; meter++) {
            double weight = estimator.weights()[meter];
            if (weight != 0 && !(estimator.model() instanceof AcModel ac && ac.isRectangular(meter))) {
                residuals[meter][index] = (float) estimator.residuals()[meter];
            }
            double redundancy = weight == 0 ? 0 : estimator.gain().redundancy(meter);
            // An ampere meter with a lowered weight has a residual that says nothing of its own noise.
            if (redundancy >= MIN_REDUNDANCY && estimator.weightShare(meter) == 1) {
                deviations[meter][index] = (float) Math.sqrt(redundancy / weight);
                largest = Math.max(largest, trust[meter] * Math.abs(estimator.residuals()[meter]));
            }
            jumps[meter][index] = (float) fitted.jumps()[meter];
            if (!Double.isNaN(fitted.jumps()[meter])) {
                jumpNoises[meter] = Math.min(jumpNoises[meter], fitted.noises()[meter]);
            }
        }
        // A state that a gross error has distorted enters the mean only if the block has no other.
        if (largest < GROSS_RESIDUAL || block.fitted == 0) {
            for (int state = 0; state < block.stateSum.length; state++) {
                block.stateSum[state] += state < layout.buses()
                        ? estimator.angle(state)
                        : estimator.state()[state];
            }
            if (block.fitted++ == 0) {
                Arrays.setAll(block.readings, estimator::reading);
                Arrays.setAll(block.shares, estimator::weightShare);
            }
        }
        if (largest < GROSS_RESIDUAL) {
            estimator.accept();
        }
    }
}
