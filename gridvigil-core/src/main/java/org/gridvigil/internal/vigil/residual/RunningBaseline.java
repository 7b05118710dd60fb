package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.ABSORBED_ERROR_SHARE;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.ABSORBED_UNCERTAINTY;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.CALIBRATED_MODEL_ERROR;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.CALIBRATED_UNCERTAINTY;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.DRIFT_FRAMES;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_LEARNED_GAIN;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_SENSITIVITY;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_PROPORTIONAL_FLOW;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MODEL_ERROR;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.NOVELTY_MARGIN;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;

/**
 * Learns the steady errors of the meters and the grid model while it watches, as one bias for each meter. A wrong gain or
 * impedance leaves an error that grows with the flow, so the bias does too.
 *
 * <p>Each bias has an uncertainty, which widens its meter's noise and sets how fast it is learned, as in a Kalman filter.
 * It starts large and falls with every frame. It rises again when the flows near the meter leave those at which the bias
 * was learned. On a steady grid the learning so comes to a halt, and does not follow a slow attack.
 */
final class RunningBaseline {
    private final List<Meter> meters;
    private final FlowChanges flows;

    /** A meter reads offset + gain · reading too much. */
    private final double[] offsets;

    private final double[] gains;

    /** The variance of each bias at the flows at which it was learned. */
    private final double[] uncertainties;

    /** The share of a change of flow that may show as a new error. */
    private final double[] sensitivities;

    /** The variance of each bias that comes from a change of the flows. */
    private final double[] novelties;

    private final double[] biases;
    private final BitSet gross = new BitSet();
    private boolean active;
    private boolean learning;
    private boolean afterMismatch;
    private boolean afterHistory;

    RunningBaseline(Setup setup) {
        meters = setup.meters().subList(0, Equations.metersAmong(setup.meters()));
        flows = new FlowChanges(setup.grid(), meters);
        offsets = new double[meters.size()];
        gains = new double[offsets.length];
        uncertainties = new double[offsets.length];
        sensitivities = new double[offsets.length];
        novelties = new double[offsets.length];
        biases = new double[offsets.length];
        setup.baseline()
                .map(Baseline::routine)
                .filter(RunningBaseline::showsOperation)
                .ifPresent(routine -> goOnFrom(routine, setup.grid()));
    }

    private static boolean showsOperation(Baseline.Routine routine) {
        return !(routine.deadbands().isEmpty()
                && routine.movingControls().isEmpty()
                && routine.unlearnedMeters().isEmpty()
                && routine.unlearnedBranches().isEmpty());
    }

    /** A history leaves small errors where the flows differ from its own, and whole ones where it did not reach. */
    private void goOnFrom(Baseline.Routine routine, Grid grid) {
        afterHistory = true;
        active = true;
        learning = true;
        for (int meter = 0; meter < offsets.length; meter++) {
            Site site = meters.get(meter).site();
            boolean unlearned =
                    routine.unlearnedMeters().contains(meters.get(meter).id())
                            || (site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus()))
                                    .stream().map(grid::branchName).anyMatch(routine.unlearnedBranches()::contains);
            sensitivities[meter] = unlearned ? MODEL_ERROR : CALIBRATED_MODEL_ERROR;
            uncertainties[meter] = unlearned
                    ? Double.NaN
                    : CALIBRATED_UNCERTAINTY * meters.get(meter).variance();
        }
    }

    boolean isActive() {
        return active;
    }

    /** Allows for ordinary errors on all meters, from this frame on. Nothing is learned yet. */
    void widen(double[] readings) {
        active = true;
        afterMismatch = true;
        learning = false;
        Arrays.fill(sensitivities, MODEL_ERROR);
        Arrays.fill(uncertainties, Double.NaN);
        setFirstUncertainties(readings);
    }

    /** NaN marks a meter whose ordinary error waits for its first reading. */
    private void setFirstUncertainties(double[] readings) {
        double[] ordinary = null;
        for (int meter = 0; meter < offsets.length; meter++) {
            if (Double.isNaN(uncertainties[meter]) && !Double.isNaN(readings[meter])) {
                ordinary = ordinary == null ? flows.ordinaryErrors(readings) : ordinary;
                uncertainties[meter] =
                        ordinary[meter] * ordinary[meter] + meters.get(meter).variance();
            }
        }
    }

    /** Returns the standard deviation of the error that usual gains and impedances give each meter, per unit. */
    double[] ordinaryErrors(double[] readings) {
        return flows.ordinaryErrors(readings);
    }

    void startLearning() {
        learning = true;
    }

    /** Takes an error that is no ordinary one into a meter's bias. How it changes with the flow is not known. */
    void absorb(int meter, double error, double reading) {
        offsets[meter] += error;
        gross.set(meter);
        double size = Math.abs(reading - error)
                + MIN_PROPORTIONAL_FLOW * meters.get(meter).sigma();
        sensitivities[meter] =
                Math.max(sensitivities[meter], Math.min(MAX_SENSITIVITY, Math.abs(offsets[meter]) / size));
        uncertainties[meter] =
                ABSORBED_UNCERTAINTY * meters.get(meter).variance() + Math.pow(ABSORBED_ERROR_SHARE * error, 2);
    }

    /** These meters have come to fit the stated model, but for ordinary errors. */
    void forget(List<Integer> recovered) {
        for (int meter : recovered) {
            offsets[meter] = 0;
            gains[meter] = 0;
            gross.clear(meter);
            sensitivities[meter] = MODEL_ERROR;
            uncertainties[meter] = Double.NaN;
        }
    }

    /** All meters have come to fit the stated model. */
    void forgetAll(boolean goOn) {
        Stream.of(offsets, gains, novelties).forEach(values -> Arrays.fill(values, 0));
        Arrays.setAll(
                uncertainties,
                meter -> CALIBRATED_UNCERTAINTY * meters.get(meter).variance());
        Arrays.fill(sensitivities, CALIBRATED_MODEL_ERROR);
        gross.clear();
        afterMismatch = false;
        active = goOn || afterHistory;
    }

    /** Takes the biases out of a frame's readings. It may be called again for the same frame, after they have changed. */
    void correct(double[] readings, boolean again) {
        for (int meter = 0; meter < offsets.length; meter++) {
            double raw = readings[meter] + (again ? biases[meter] : 0);
            biases[meter] = Double.isNaN(raw) ? 0 : offsets[meter] + gains[meter] * raw;
            readings[meter] = raw - biases[meter];
        }
        setFirstUncertainties(readings);
    }

    /** Returns the variance that the uncertainty of its bias adds to a meter's reading. */
    double addedVariance(int meter) {
        return !active || Double.isNaN(uncertainties[meter])
                ? 0
                : uncertainties[meter] + NOVELTY_MARGIN * novelties[meter];
    }

    /**
     * Learns from a frame's final fit.
     *
     * @param noise gives the variance of a meter's reading without that of its bias
     */
    void learn(double[] readings, FittedFrame fit, KnownErrors known, IntToDoubleFunction noise) {
        double[] changes = flows.update(readings, fit);
        for (int meter = 0; meter < offsets.length; meter++) {
            double sensitivity = Math.max(sensitivities[meter], Math.abs(gains[meter]));
            novelties[meter] = Math.pow(sensitivity * changes[meter], 2);
            double residual = fit.deviation(meter);
            if (!learning || Double.isNaN(residual + uncertainties[meter]) || known.isSuspected(meter)) {
                continue;
            }
            // K = u² / (u² + σ²), and then u² ← u² σ² / (u² + σ²)
            double variance = noise.applyAsDouble(meter);
            if (afterMismatch && uncertainties[meter] > variance) {
                // A first residual that is larger than ordinary errors shows that this bias is, and must not pass for
                // noise.
                uncertainties[meter] = Math.max(uncertainties[meter], residual * residual);
            }
            double ofStart = uncertainties[meter] / (uncertainties[meter] + variance);
            double rate = Math.max(ofStart, novelties[meter] / (novelties[meter] + DRIFT_FRAMES * variance));
            uncertainties[meter] = ofStart * variance;
            flows.settle(meter, rate);
            add(meter, rate * residual, readings[meter] + biases[meter]);
        }
    }

    /** An error goes to the gain as far as the flow is large enough to have caused it, and else to the offset. */
    private void add(int meter, double error, double reading) {
        double small = MIN_PROPORTIONAL_FLOW * meters.get(meter).sigma();
        boolean proportional = !meters.get(meter).quantity().isAngle() && !gross.get(meter);
        double wanted = gains[meter] + (proportional ? error * reading / (reading * reading + small * small) : 0);
        double gain = Math.max(-MAX_LEARNED_GAIN, Math.min(MAX_LEARNED_GAIN, wanted));
        offsets[meter] += error - (gain - gains[meter]) * reading;
        gains[meter] = gain;
    }

    LearnedErrors learned() {
        return afterMismatch
                ? new LearnedErrors(biases.clone(), gross.stream().boxed().toList())
                : LearnedErrors.NONE;
    }

    void archive(Archive archive) {
        archive.section("running-baseline", 1, version -> {
            active = archive.keep(active);
            learning = archive.keep(learning);
            afterMismatch = archive.keep(afterMismatch);
            if (active) {
                Stream.of(offsets, gains, uncertainties, sensitivities, novelties)
                        .forEach(archive::keep);
                archive.keep(gross);
                flows.archive(archive);
            }
        });
    }
}
