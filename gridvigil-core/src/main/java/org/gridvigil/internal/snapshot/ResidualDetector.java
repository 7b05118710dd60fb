package org.gridvigil.internal.snapshot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.checkpoint.Format1;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.estimation.RowWeights;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.StatusInputs;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.meter.Meter;

/**
 * The χ² test of each snapshot's weighted least-squares fit, then removal of the largest normalised residual until none
 * is above 3. Its statistic is −ln p, so that one threshold serves whichever meters report.
 */
final class ResidualDetector implements Diagnoser {
    private static final String TEST = "residual";
    /** The false-alarm period, in intervals, if the set-up has none. It is that of the paper's detectors. */
    private static final double DEFAULT_PERIOD = 15_000;
    /** The customary limit of the largest normalised residual test, in standard deviations. */
    private static final double MAX_NORMALISED_RESIDUAL = 3;
    /** A meter whose residual shows less than this share of its error is critical, and cannot be tested. */
    private static final double MIN_REDUNDANCY = 1e-3;
    /** The most meters that are removed from one snapshot. Each removal costs a new fit. */
    private static final int MAX_REMOVALS = 25;

    /** Removal also stops when −ln p falls to this, where the fit passes the χ² test at the customary 1%. */
    private static final double PASSING_LEVEL = Math.log(100);

    private final Setup setup;
    private final List<Meter> meters;
    private final double[] variances;
    private final MeasurementModel model;
    private final StateEstimator estimator;
    private final StatusInputs statuses;
    private final FrameReader frames;
    private final double[][] rows;
    private final double threshold;
    private final double[] weights;
    private final AlarmEpisode episode = new AlarmEpisode();
    private final int[] removals;
    private final double[] biasSums;
    private int failedSnapshots;
    private long step;
    private double value;

    ResidualDetector(Setup setup) {
        this.setup = setup;
        meters = setup.meters();
        variances = RowWeights.limit(setup.grid(), meters).stream()
                .mapToDouble(Meter::variance)
                .toArray();
        model = new Layout(setup, Layout.Origin.SHARED_CLOCK).newModel();
        estimator = new StateEstimator(model, meters);
        statuses = new StatusInputs(model);
        frames = new FrameReader(setup, statuses::apply, row -> {});
        rows = new double[frames.rowsPerFrame()][meters.size()];
        threshold = setup.parameter(
                "h",
                Math.log(setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD) * setup.samples() / frames.rowsPerFrame()));
        weights = new double[meters.size()];
        removals = new int[meters.size()];
        biasSums = new double[meters.size()];
    }

    @Override
    public boolean update(Interval interval) {
        step++;
        value = 0;
        if (!episode.isOpen() && failedSnapshots > 0) {
            failedSnapshots = 0;
            Arrays.fill(removals, 0);
            Arrays.fill(biasSums, 0);
        }
        for (int first = 0; first < interval.rows(); first += frames.rowsPerFrame()) {
            test(frames.read(interval, first, rows));
        }
        if (value >= threshold) {
            episode.alarm(step, step, List.of(TEST));
        } else {
            episode.quiet(step, AlarmEpisode.USUAL_QUIET);
        }
        return value >= threshold;
    }

    private void test(Frame frame) {
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = model.layout().isModelled(meter) ? frame.count(meter) / variances[meter] : 0;
        }
        double surprise = fit(frame);
        // Later in a run, another direction could as well hide a false reading, and a snapshot cannot tell which it is.
        if (step == 1 && surprise >= threshold && estimator.tryOtherFlowDirections(frame.means(), weights) > 0) {
            estimator.accept();
            surprise = fit(frame);
        }
        value = Math.max(value, surprise);
        if (surprise >= threshold) {
            failedSnapshots++;
            List<Integer> removed = new ArrayList<>();
            for (int worstMeter = worstMeter();
                    worstMeter >= 0 && surprise > PASSING_LEVEL && removed.size() < MAX_REMOVALS;
                    worstMeter = worstMeter()) {
                removed.add(worstMeter);
                weights[worstMeter] = 0;
                surprise = fit(frame);
            }
            for (int meter : removed) {
                removals[meter]++;
                biasSums[meter] += estimator.residuals()[meter];
            }
        }
        if (surprise < threshold) {
            estimator.accept();
        }
    }

    /** Fits the snapshot, and returns −ln p of its χ². */
    private double fit(Frame frame) {
        estimator.revert();
        if (!estimator.fit(frame.means(), weights) && !estimator.fitRobustly(frame.means(), weights)) {
            estimator.revert();
        }
        double squares = 0;
        double freedom = 0;
        for (int meter = 0; meter < weights.length; meter++) {
            double weight = estimator.weights()[meter];
            if (weight != 0) {
                squares += weight * estimator.residuals()[meter] * estimator.residuals()[meter];
                freedom += estimator.gain().redundancy(meter);
            }
        }
        return freedom < 0.5 ? 0 : Likelihood.surprise(squares, Math.rint(freedom));
    }

    private int worstMeter() {
        int worstMeter = -1;
        double largest = MAX_NORMALISED_RESIDUAL;
        for (int meter = 0; meter < weights.length; meter++) {
            double redundancy =
                    estimator.weights()[meter] == 0 ? 0 : estimator.gain().redundancy(meter);
            double normalised = redundancy < MIN_REDUNDANCY
                    ? 0
                    : Math.abs(estimator.residuals()[meter]) * Math.sqrt(weights[meter] / redundancy);
            if (normalised > largest) {
                worstMeter = meter;
                largest = normalised;
            }
        }
        return worstMeter;
    }

    @Override
    public List<Statistic> statistics() {
        return List.of(new Statistic(TEST, value, threshold));
    }

    /** Names the meters that were removed from at least a third of the incident's failed snapshots. */
    @Override
    public List<Finding> findings() {
        if (!episode.isOpen()) {
            return List.of();
        }
        List<Accusation> accused = IntStream.range(0, removals.length)
                .filter(meter -> 3 * removals[meter] >= failedSnapshots)
                .mapToObj(meter -> Accusation.ofPerUnit(meters.get(meter), biasSums[meter] / removals[meter], 0, 0))
                .toList();
        return List.of(Finding.builder(0, Finding.Kind.ATTACK, episode.since())
                .tests(episode.tests())
                .meters(accused)
                .build());
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(estimator);
    }

    @Override
    public void archive(Archive given) {
        Archive archive = Format1.residualDetector(given, setup);
        archive.section("residual-detector", 1, version -> {
            model.archive(archive);
            statuses.archive(archive);
            estimator.archive(archive);
            episode.archive(archive);
            archive.keep(removals);
            archive.keep(biasSums);
            failedSnapshots = archive.keep(failedSnapshots);
            step = archive.keep(step);
        });
    }
}
