package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.FittedJumps;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.Likelihood;
import org.jspecify.annotations.Nullable;

/**
 * A one-frame test of whether the state jumped further than it usually moves. Successive jumps are correlated, so they
 * do not suit a CUSUM. The usual movement is the set-up's process sigma if it has one, and is learned if not.
 */
final class StateJumps {
    static final String NAME = "state-jump";

    private static final double SHARE = 0.04;
    private static final int MEMORY = 400;

    /** Real load has heavy tails, so a learned standard deviation counts double. */
    private static final double TAIL_ALLOWANCE = 4;

    /** A spike on one meter drags the fit along, so where meters have spikes their noise counts fourfold. */
    private static final double SPIKE_ALLOWANCE = 16;

    /** A jump teaches no more than one of this many squared standard deviations would. */
    private static final double MAX_TAUGHT = 9;

    private final Layout layout;
    private final FittedJumps fitted;
    private final @Nullable ProcessModel process;

    private final double[] learned;
    private final double[] squares;
    private final double noiseAllowance;
    private final double offset;
    private final double threshold;
    private long lessons;
    private double value;

    StateJumps(Setup setup, Layout layout, int rowsPerFrame, double h) {
        this.layout = layout;
        fitted = new FittedJumps(layout);
        process = setup.processSigma().isPresent() ? new ProcessModel(setup, layout) : null;

        learned = setup.meters().stream()
                .mapToDouble(meter -> setup.baseline()
                        .map(baseline -> Math.pow(baseline.of(meter).movement(), 2))
                        .orElse(0.0))
                .toArray();
        lessons = Math.min(MEMORY, setup.baseline().map(Baseline::rows).orElse(0L));
        squares = new double[learned.length];
        boolean spiky = setup.baseline().stream()
                .flatMap(baseline -> baseline.meters().values().stream())
                .anyMatch(habit -> habit.residual().spike() > 0);
        noiseAllowance = spiky ? SPIKE_ALLOWANCE : 1;
        offset = Math.log((double) learned.length * setup.samples() / rowsPerFrame / SHARE);
        threshold = h + offset;
    }

    void beginInterval() {
        value = 0;
    }

    /** Makes the next frame the first, for when the last one says nothing about it. */
    void forget() {
        fitted.forget();
    }

    /**
     * Takes a frame's fit, before that is accepted, and returns whether the test fires.
     *
     * @param step the step that this frame starts, or 0 if it is inside one
     */
    boolean update(Frame frame, StateEstimator fit, long step) {
        fitted.add(frame.means(), fit);
        double surprise = process == null ? testAndLearn() : test(process, fit, step);
        value = Math.max(value, surprise);
        return surprise >= threshold;
    }

    private double test(ProcessModel known, StateEstimator fit, long step) {
        double[] jumps = fitted.jumps();
        double[] variances = fitted.noises();
        known.predict(fit, step, jumps, variances);
        double largest = 0;
        for (int meter = 0; meter < squares.length; meter++) {
            squares[meter] = jumps[meter] * jumps[meter] / variances[meter];
        }
        for (double square : squares) {
            largest = square > largest ? square : largest;
        }
        return Likelihood.surpriseOfNormal(Math.sqrt(largest));
    }

    private double testAndLearn() {
        double[] jumps = fitted.jumps();
        double[] noises = fitted.noises();
        double rate = 1.0 / (lessons + 1);
        double largest = 0;
        boolean any = false;
        for (int meter = 0; meter < squares.length; meter++) {
            double square = jumps[meter] * jumps[meter];
            double moving = Vectors.positivePart(learned[meter]);
            squares[meter] = square / (noiseAllowance * noises[meter] + TAIL_ALLOWANCE * moving);
            if (squares[meter] >= 0) {
                any = true;
                if (squares[meter] > largest) {
                    largest = squares[meter];
                }
                double most = MAX_TAUGHT * (noises[meter] + TAIL_ALLOWANCE * moving);
                double taught = square > most && lessons >= 2 ? most : square;
                learned[meter] += rate * (taught - noises[meter] - learned[meter]);
            }
        }
        // The tail of Student's t, since the variances rest on only so many frames.
        double surprise =
                lessons < 2 ? 0 : Likelihood.surpriseOfNormal(Math.sqrt((lessons - 1) * Math.log1p(largest / lessons)));
        lessons = any ? Math.min(MEMORY, lessons + 1) : lessons;
        return surprise;
    }

    /** Returns the buses at the meters whose values jumped most in the last frame, the largest first. */
    List<Integer> movedBuses() {
        double largest =
                Arrays.stream(squares).filter(square -> square >= 0).max().orElse(0);
        return IntStream.range(0, squares.length)
                .filter(meter -> squares[meter] > largest / 2)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -squares[meter]))
                .map(layout::site)
                .flatMap(site -> site.onBranch()
                        ? Stream.of(
                                site.bus(),
                                layout.grid().branches().get(site.branch()).other(site.bus()))
                        : Stream.of(site.bus()))
                .distinct()
                .limit(6)
                .toList();
    }

    Statistic statistic() {
        return new Statistic(NAME, value, threshold);
    }

    double score() {
        return value - offset;
    }

    void archive(Archive archive) {
        fitted.archive(archive);
        archive.keep(learned);
        lessons = archive.keep(lessons);
    }
}
