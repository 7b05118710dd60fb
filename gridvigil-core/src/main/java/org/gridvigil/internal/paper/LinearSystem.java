package org.gridvigil.internal.paper;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Transition;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.SharedClock;
import org.gridvigil.internal.model.StatusInputs;
import org.gridvigil.internal.model.Transitions;
import org.gridvigil.meter.Meter;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/** The paper's system x(t) = A x(t−1) + v, y = Hx + w, and the present interval's readings. Not thread-safe. */
final class LinearSystem {
    /** The filters are dense: beyond this many buses one step takes seconds. */
    static final int MAX_BUSES = 1500;

    private final Layout layout;
    private final MeasurementModel model;
    private final StatusInputs statuses;
    private final SharedClock clock;
    private final double processVariance;
    private final double[] noise;
    private final Frame frame;
    private final double[][] rows;
    private final double[] predicted;

    private final Optional<Transition> transitions;
    private final int[] moving;
    private final int[] unmodelled;
    private double @Nullable [][] transition;
    private long step;
    private boolean followsGap;

    LinearSystem(String detector, Setup setup) {
        if (!setup.model().isLinear()) {
            throw new BadInputException(detector + " needs a linear model, and this set-up is ac. Use "
                    + Setting.DETECTOR.with("vigil") + ", which handles ac.");
        }
        if (setup.grid().buses().size() > MAX_BUSES) {
            throw new BadInputException(
                    detector + " keeps dense matrices, and is limited to " + MAX_BUSES + " buses; this grid has "
                            + setup.grid().buses().size() + ". Use " + Setting.DETECTOR.with("vigil") + ".");
        }
        double processSigma = setup.processSigma()
                .orElseThrow(() -> new BadInputException(detector + " needs " + Setting.PROCESS_SIGMA
                        + ", the standard deviation of each angle's move in one interval. Give it, or use "
                        + Setting.DETECTOR.with("vigil") + ", which does without."));
        processVariance = processSigma * processSigma;
        layout = new Layout(setup, Layout.Origin.REFERENCE_BUS);
        model = layout.newModel();
        statuses = new StatusInputs(model);
        clock = new SharedClock(layout);
        noise = setup.meters().stream().mapToDouble(Meter::variance).toArray();
        frame = new Frame(noise.length);
        rows = new double[setup.samples()][noise.length];
        predicted = new double[noise.length];
        unmodelled = IntStream.range(0, noise.length)
                .filter(meter -> !layout.isModelled(meter))
                .toArray();
        transitions = setup.transition();
        moving = IntStream.range(0, layout.buses())
                .filter(bus -> !layout.isPinned(bus))
                .toArray();
    }

    /** Returns the present interval's A, or null where it is the identity. */
    double @Nullable [][] transition() {
        return transition;
    }

    /** Overwrites x with A x. */
    void applyTransition(double[] state) {
        if (transition != null) {
            Transitions.apply(transition, moving, state);
        }
    }

    /**
     * Reduces an interval to the frame. Measured angles are turned and unwrapped to lie near {@code state}. Rows from
     * before a gap belong to another state, and count as missing.
     */
    void read(Interval interval, double[] state) {
        transition = ++step > 1 && transitions.isPresent() ? transitions.get().into(step) : null;

        for (int index = 0; index < interval.rows(); index++) {
            double[] row = rows[index];
            interval.copyRow(index, row);
            statuses.apply(row);
            if (index < interval.lastGap()) {
                Arrays.fill(row, Double.NaN);
            }
            for (int meter : unmodelled) {
                row[meter] = Double.NaN;
            }
            if (clock.isUsed()) {
                model.evaluate(state, predicted);
                clock.measure(row, predicted);
                clock.removeRotation(row, predicted);
            }
        }
        frame.reduce(rows, interval.rows());
        followsGap = step > 1 && interval.lastGap() >= 0;
    }

    /** Returns whether time is missing between the last interval's state and this one's. */
    boolean followsGap() {
        return followsGap;
    }

    Layout layout() {
        return layout;
    }

    MeasurementModel model() {
        return model;
    }

    int meters() {
        return noise.length;
    }

    double processVariance() {
        return processVariance;
    }

    double noise(int meter) {
        return noise[meter];
    }

    /** Returns the number of a meter's samples in this interval, or 0 if the model has no use for it. */
    int count(int meter) {
        return frame.count(meter);
    }

    /** Returns the live array of those numbers. */
    int[] counts() {
        return frame.counts();
    }

    /** Returns the live array of scatters. */
    double[] scatters() {
        return frame.scatters();
    }

    double mean(int meter) {
        return frame.means()[meter];
    }

    double scatter(int meter) {
        return frame.scatter(meter);
    }

    void archive(Archive archive) {
        archive.section("linear-system", 1, version -> {
            model.archive(archive);
            statuses.archive(archive);
            step = archive.keep(step);
        });
    }
}
