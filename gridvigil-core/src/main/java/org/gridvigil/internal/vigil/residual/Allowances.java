package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.DEADBAND_SLACK_SLOPE;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.DRIFT_SLACK;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_DEADBAND_SLACK;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_VARIANCE_LAG;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_WATCHED_WIDENING;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.SLACKLESS_BAND;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.DeadbandLearner;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Neighbourhoods;
import org.gridvigil.internal.vigil.screen.HeldValues;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;

/**
 * Allows for what an operated grid adds to plain noise: values that deadbands hold, noise that grows with the reading, and
 * steady errors that are still being learned. It takes the known part out of each frame, and gives each meter a variance
 * and a slack for the rest. On a grid with none of these it does nothing.
 */
final class Allowances {
    private final List<Meter> meters;
    private final MeterTolerances tolerances;
    private final Neighbourhoods neighbourhoods;
    private final RunningBaseline baseline;
    private final NoiseLevels noise;
    private final boolean anyAccuracy;
    private final int buses;

    /** The variances that the fit has now. They follow the wanted ones in steps, since a change costs a factorisation. */
    private final double[] applied;

    private final double[] ofTelemetry;
    private final double[] bands;
    private final double[] slacks;

    /** The meters around controls that have moved. A position is never followed exactly. */
    private final BitSet nearControls = new BitSet();

    private boolean slacksAreCurrent;
    private boolean learnsNoise;
    private boolean inUse;

    Allowances(Setup setup, MeterTolerances tolerances) {
        this.tolerances = tolerances;
        meters = setup.meters().subList(0, Equations.metersAmong(setup.meters()));
        neighbourhoods = new Neighbourhoods(setup);
        baseline = new RunningBaseline(setup);
        noise = new NoiseLevels(meters);
        anyAccuracy = meters.stream().anyMatch(meter -> meter.telemetry().accuracy() > 0);
        buses = setup.grid().buses().size();
        applied = new double[meters.size()];
        ofTelemetry = new double[applied.length];
        bands = new double[applied.length];
        slacks = new double[setup.meters().size()];
    }

    RunningBaseline baseline() {
        return baseline;
    }

    /** Starts to learn the biases and the noise, with these errors as the first part. */
    void absorb(List<SteadyError> errors, double[] readings) {
        for (SteadyError error : errors) {
            baseline.absorb(
                    error.meter(), error.bias(), Double.isNaN(readings[error.meter()]) ? 0 : readings[error.meter()]);
            noise.raise(error.meter(), error.variance());
        }
        baseline.startLearning();
        learnsNoise = true;
    }

    /** All biases are gone. The learning goes on only if it has other work: for noise, or after a history. */
    void forgetBiases() {
        learnsNoise = !noise.isAsStated();
        baseline.forgetAll(learnsNoise);
        if (!learnsNoise) {
            noise.forget();
        }
    }

    /** Notes that the control that these meters see has been found to have moved. */
    void noteMove(int[] seeing) {
        int before = nearControls.cardinality();
        nearControls.or(neighbourhoods.around(Arrays.stream(seeing)));
        slacksAreCurrent &= nearControls.cardinality() == before;
    }

    /** Adjusts a frame. {@code again} says that it has been adjusted before, with other allowances. */
    void apply(ScreenedFrame frame, boolean again) {
        HeldValues held = frame.heldValues();
        boolean rough = baseline.isActive() || held.anyDeadband();
        boolean operated = rough || !nearControls.isEmpty();
        if (!(operated || anyAccuracy || inUse)) {
            return;
        }
        inUse = operated || anyAccuracy;
        double[] readings = frame.readings().means();
        baseline.correct(readings, again);
        boolean outdated = again || !inUse;
        for (int meter = 0; meter < applied.length; meter++) {
            slacksAreCurrent &= bands[meter] == held.deadband(meter);
            bands[meter] = held.deadband(meter);
            if (!Double.isNaN(readings[meter])) {
                ofTelemetry[meter] = DeadbandLearner.addedVariance(
                        bands[meter], meters.get(meter).telemetry().accuracy(), readings[meter]);
                double now = meters.get(meter).variance() + applied[meter];
                outdated |= Math.abs(wanted(meter) - applied[meter]) > MAX_VARIANCE_LAG * now;
            }
        }
        if (outdated) {
            Arrays.setAll(applied, meter -> inUse ? wanted(meter) : 0);
        }
        System.arraycopy(applied, 0, frame.readings().addedVariances(), 0, applied.length);
        if (operated && (again || !slacksAreCurrent)) {
            setSlacks();
        }
        tolerances.allow(operated ? slacks : null, rough);
    }

    /** Sets the tolerances as a watch has them once it knows these deadbands, and returns each meter's added variance. */
    double[] settleOn(IntToDoubleFunction deadbands, double[] readings) {
        Arrays.setAll(bands, deadbands);
        Arrays.setAll(
                ofTelemetry,
                meter -> DeadbandLearner.addedVariance(
                        bands[meter], meters.get(meter).telemetry().accuracy(), readings[meter]));
        if (baseline.isActive() || Arrays.stream(bands).anyMatch(band -> band > 0)) {
            // On a grid that is operated, any control may have moved.
            nearControls.set(0, bands.length);
            setSlacks();
            tolerances.allow(slacks, true);
        }
        return IntStream.range(0, bands.length).mapToDouble(this::wanted).toArray();
    }

    private double wanted(int meter) {
        return ofTelemetry[meter] + noise.addedVariance(meter) + baseline.addedVariance(meter);
    }

    /**
     * The wider a band is, the longer a held error lasts. It shows in the residuals of the meters beside it too, so each
     * meter gets the slack for the mean band at its buses, if that is wider than its own.
     */
    private void setSlacks() {
        double[] sums = new double[buses];
        int[] counts = new int[buses];
        IntStream.range(0, bands.length)
                .filter(meter -> bands[meter] > 0)
                .forEach(meter -> neighbourhoods.busesOf(meter).forEach(bus -> {
                    sums[bus] += bands[meter] / meters.get(meter).sigma();
                    counts[bus]++;
                }));
        Arrays.setAll(
                slacks,
                meter -> meter >= bands.length
                        ? 0
                        : slack(
                                neighbourhoods
                                        .busesOf(meter)
                                        .mapToDouble(bus -> sums[bus] / Math.max(1, counts[bus]))
                                        .reduce(bands[meter] / meters.get(meter).sigma(), Math::max),
                                baseline.isActive() || nearControls.get(meter)));
        slacksAreCurrent = true;
    }

    /** Returns the slack for a deadband of so many sigmas, and for a baseline or a position that is followed. */
    static double slack(double band, boolean drifts) {
        double ofBand = Math.max(0, Math.min(MAX_DEADBAND_SLACK, DEADBAND_SLACK_SLOPE * (band - SLACKLESS_BAND)));
        return Math.hypot(ofBand, drifts ? DRIFT_SLACK : 0);
    }

    /** Learns from a frame's final fit, unless an open alarm may have distorted it. */
    void learn(double[] readings, FittedFrame fit, KnownErrors known, boolean doubtful) {
        if (!baseline.isActive()) {
            return;
        }
        baseline.learn(
                readings,
                fit,
                known,
                meter -> meters.get(meter).variance() + ofTelemetry[meter] + noise.addedVariance(meter));
        if (learnsNoise && !doubtful) {
            noise.learn(fit.residuals(), meter -> bands[meter] > 0);
        }
    }

    /** Returns whether a meter is trusted so little that only a very large error would show. */
    boolean isTooWide(int meter) {
        return Math.sqrt(1 + applied[meter] / meters.get(meter).variance()) * (1 + tolerances.slack(meter))
                > MAX_WATCHED_WIDENING;
    }

    void archive(Archive archive) {
        archive.section("allowances", 1, version -> {
            inUse = archive.keep(inUse);
            learnsNoise = archive.keep(learnsNoise);
            archive.keep(nearControls);
            baseline.archive(archive);
            if (inUse) {
                archive.keep(applied);
                archive.keep(ofTelemetry);
                noise.archive(archive);
            }
        });
    }
}
