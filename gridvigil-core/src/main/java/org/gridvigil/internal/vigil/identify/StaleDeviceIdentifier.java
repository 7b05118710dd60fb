package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.DROPPED_VARIANCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_LEFT_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SEED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_STALE_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_STALE_EVIDENCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.STALE_SURCHARGE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualWindow;

/**
 * The hypothesis that a device has stopped following the grid. Behind a deadband, a stale device looks like a quiet one
 * until the grid has moved away from its values. It is weighed against false readings on the other meters, and the longer
 * it has held its values the likelier it is.
 */
public final class StaleDeviceIdentifier implements HypothesisKind {
    private final MeterTolerances tolerances;

    public StaleDeviceIdentifier(MeterTolerances tolerances) {
        this.tolerances = tolerances;
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        if (!(inquiry instanceof Inquiry.OfNetwork ofNetwork)
                || ofNetwork.heldDevices().isEmpty()) {
            return Optional.empty();
        }
        MeanResiduals residuals = new MeanResiduals(evidence, ofNetwork.ignoredMeters(), tolerances)
                .allowingFor(ofNetwork.own(), inquiry.onset());
        ResidualWindow window = evidence.residuals();
        // In the first frame of a change, a device that is scanned late looks stale too.
        long first = Math.max(Math.max(inquiry.onset() + 1, window.oldest()), window.newest() - MAX_STALE_FRAMES + 1);
        if (first > window.newest()) {
            return Optional.empty();
        }
        double[] mean = residuals.mean(first);
        int[] seeds = residuals.strongest(mean, MAX_SEED_METERS);
        return ofNetwork.heldDevices().stream()
                .filter(device -> Arrays.stream(seeds).anyMatch(device.meters()::contains))
                .filter(device -> hasDrifted(device, residuals))
                .flatMap(device ->
                        weigh(device, residuals, mean, seeds[0], Math.pow(residuals.scale(first), 2)).stream())
                .max(Comparator.comparingDouble(Hypothesis::score));
    }

    /** A stale value was true when it was sent. A false one that a deadband then holds was wrong from its first frame. */
    private static boolean hasDrifted(Inquiry.HeldDevice device, MeanResiduals residuals) {
        ResidualWindow window = residuals.window();
        long sent = window.newest() - device.frames();
        if (sent < window.oldest()) {
            return device.frames() > MAX_STALE_FRAMES;
        }
        double[] then = residuals.mean(sent, sent, 1);
        double[] now = residuals.mean(window.newest(), window.newest(), 1);
        return without(device, residuals, then).explainedSquares()
                < MAX_LEFT_SHARE
                        * MAX_LEFT_SHARE
                        * without(device, residuals, now).explainedSquares();
    }

    private static RemainingResiduals without(Inquiry.HeldDevice device, MeanResiduals residuals, double[] vector) {
        RemainingResiduals remaining = new RemainingResiduals(residuals.space(vector));
        for (int meter : device.meters()) {
            if (remaining.variance(meter) >= residuals.minRedundancy()) {
                remaining.add(meter, DROPPED_VARIANCE);
            }
        }
        return remaining;
    }

    private static Optional<Hypothesis> weigh(
            Inquiry.HeldDevice device, MeanResiduals residuals, double[] mean, int worst, double frames) {
        RemainingResiduals remaining = without(device, residuals, mean);
        double gain = Likelihood.ofLargerVariance(remaining.explainedSquares(), remaining.members());
        double score =
                gain - residuals.costOfMeter() - STALE_SURCHARGE + Math.min(device.surprise(), residuals.costOfMeter());
        boolean explains = gain > MIN_STALE_EVIDENCE
                && Math.abs(remaining.residual(worst)) < MAX_LEFT_SHARE * Math.abs(mean[worst]);
        return explains
                        && score
                                > residuals.scoreOfMeters(
                                        mean, meter -> !device.meters().contains(meter))
                ? Optional.of(new Hypothesis.StaleDevice(device.device(), score / frames))
                : Optional.empty();
    }
}
