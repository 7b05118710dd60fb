package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.MAX_LEARNED_JUMP;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MAX_MOVED_BUSES;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MAX_ROUTINE_VOLTAGE_JUMP;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_LEARNED_FRAMES;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MOVED_BUS_SHARE;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MOVEMENT_MEMORY;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MOVEMENT_TAIL_FACTOR;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.ROUTINE_MOVE_MARGIN;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.SPIKE_NOISE_FACTOR;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.FittedJumps;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * A one-frame test of whether the grid's state jumped further than it usually moves. Successive jumps are correlated, so
 * they do not suit a CUSUM. The usual movement is the set-up's process sigma if it has one, and is learned if not.
 */
public final class StateJumpDetector implements MovementDetector {
    private final FittedState fit;
    private final Layout layout;
    private final FittedJumps fitted;
    private final @Nullable ProcessModel process;

    /** The learned variance of each meter's true movement from frame to frame. */
    private final double[] learned;

    /** Each meter's last jump, in squared standard deviations. It is NaN for one that was not in both fits. */
    private final double[] squares;

    /** For each meter, the jump that the history showed to be routine, with a margin. */
    private final double[] routineJumps;

    private final double noiseFactor;
    private final double offset;
    private final double threshold;
    private long learnedFrames;
    private double value;

    /** Takes the set-up with its baseline's corrections, and the view of the fit that it is to watch. */
    public StateJumpDetector(Setup setup, FittedState fit, FalseAlarmBudget budget) {
        this.fit = fit;
        layout = fit.model().layout();
        fitted = new FittedJumps(layout);
        process = setup.processSigma().isPresent() ? new ProcessModel(setup, layout) : null;
        learned = setup.meters().stream()
                .mapToDouble(meter -> setup.baseline()
                        .map(baseline -> Math.pow(baseline.of(meter).movement(), 2))
                        .orElse(0.0))
                .toArray();
        learnedFrames =
                Math.min(MOVEMENT_MEMORY, setup.baseline().map(Baseline::rows).orElse(0L));
        squares = new double[learned.length];
        Map<Quantity, Double> routine = setup.baseline()
                .map(baseline -> baseline.routine().largestMoves())
                .orElse(Map.of());
        routineJumps = setup.meters().stream()
                .mapToDouble(meter -> ROUTINE_MOVE_MARGIN * routine.getOrDefault(meter.quantity(), 0.0))
                .toArray();
        boolean anySpikes = setup.baseline().stream()
                .flatMap(baseline -> baseline.meters().values().stream())
                .anyMatch(meter -> meter.residual().spike() > 0);
        noiseFactor = anySpikes ? SPIKE_NOISE_FACTOR : 1;
        // Each meter is tested in each frame of an interval.
        offset = Math.log((double) learned.length
                * setup.samples()
                / FrameReader.rowsPerFrame(setup)
                / budget.share(TestName.STATE_JUMP));
        threshold = budget.h() + offset;
    }

    @Override
    public void beginInterval() {
        value = 0;
    }

    @Override
    public void forgetLastFrame() {
        fitted.forget();
    }

    @Override
    public Optional<Movement> update(ScreenedFrame frame) {
        fitted.add(frame.readings().means(), fit);
        double surprise = process == null ? testAndLearn() : test(process, frame.startedStep());
        value = Math.max(value, surprise);
        return surprise >= threshold
                ? Optional.of(new Movement(TestName.STATE_JUMP.label(), frame.number(), movedBuses(), isReactive()))
                : Optional.empty();
    }

    private double test(ProcessModel known, long startedStep) {
        double[] jumps = fitted.jumps();
        double[] variances = fitted.noises();
        known.predict(fit, startedStep, jumps, variances);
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
        double rate = 1.0 / (learnedFrames + 1);
        double largest = 0;
        boolean any = false;
        for (int meter = 0; meter < squares.length; meter++) {
            double square = jumps[meter] * jumps[meter];
            double moving = MOVEMENT_TAIL_FACTOR * Vectors.positivePart(learned[meter]);
            squares[meter] = square / (noiseFactor * noises[meter] + moving);
            if (squares[meter] >= 0) {
                any = true;
                if (squares[meter] > largest && Math.abs(jumps[meter]) > routineJumps[meter]) {
                    largest = squares[meter];
                }
                double limit = MAX_LEARNED_JUMP * (noises[meter] + moving);
                double clipped = square > limit && learnedFrames >= MIN_LEARNED_FRAMES ? limit : square;
                learned[meter] += rate * (clipped - noises[meter] - learned[meter]);
            }
        }
        // The variances rest on n frames, so the jump is like Student's t: z² ≈ (n − 1) ln(1 + t²/n).
        double surprise = learnedFrames < MIN_LEARNED_FRAMES
                ? 0
                : Likelihood.surpriseOfNormal(Math.sqrt((learnedFrames - 1) * Math.log1p(largest / learnedFrames)));
        learnedFrames = any ? Math.min(MOVEMENT_MEMORY, learnedFrames + 1) : learnedFrames;
        return surprise;
    }

    private boolean isReactive() {
        boolean sag = IntStream.range(0, squares.length)
                .anyMatch(meter -> layout.quantity(meter) == Quantity.VOLTAGE
                        && Math.abs(fitted.jumps()[meter]) > MAX_ROUTINE_VOLTAGE_JUMP);
        return !sag
                && IntStream.range(0, squares.length)
                        .filter(meter -> squares[meter] >= 0)
                        .boxed()
                        .max(Comparator.comparingDouble(meter -> squares[meter]))
                        .map(layout::quantity)
                        .filter(quantity -> quantity == Quantity.REACTIVE_POWER || quantity == Quantity.VOLTAGE)
                        .isPresent();
    }

    /** Returns the buses at the meters whose values jumped most in the last frame, the largest first. */
    private List<String> movedBuses() {
        double largest =
                Arrays.stream(squares).filter(square -> square >= 0).max().orElse(0);
        return layout.busIds(IntStream.range(0, squares.length)
                .filter(meter -> squares[meter] > MOVED_BUS_SHARE * largest)
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -squares[meter]))
                .map(layout::site)
                .flatMap(site -> site.onBranch()
                        ? Stream.of(
                                site.bus(),
                                layout.grid().branches().get(site.branch()).other(site.bus()))
                        : Stream.of(site.bus()))
                .distinct()
                .limit(MAX_MOVED_BUSES)
                .toList());
    }

    @Override
    public Statistic statistic() {
        return new Statistic(TestName.STATE_JUMP.label(), value, threshold);
    }

    @Override
    public double score() {
        return value - offset;
    }

    @Override
    public void archive(Archive archive) {
        archive.section(TestName.STATE_JUMP.label(), 1, version -> {
            fitted.archive(archive);
            archive.keep(learned);
            learnedFrames = archive.keep(learnedFrames);
        });
    }
}
