package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_CORRELATION_WIDENING;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.SLACK_SIGMAS;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.SMALL_ERROR_SLACK;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.SPIKE_CLIP;

import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Equations;
import org.jspecify.annotations.Nullable;

/**
 * How far each meter may differ from white Gaussian noise before that counts as an attack. The tolerances come from the
 * baseline, and from the smallest bias that the user cares about. A meter's <i>slack</i> is the steady shift that is
 * tolerated, and its <i>memory</i> is the number of frames that carry one independent sample. The residual stage adds slack for deadbands and for a baseline that it is still learning. Other stages only read it.
 */
public final class MeterTolerances {
    private final Baseline.Residual[] residuals;
    private final double toleratedBias;
    private final int firstEquation;
    private final boolean strictAsStated;

    /** Each meter's slack for the way in which the grid is operated, or null while none is needed. */
    private double @Nullable [] operatingSlacks;

    private boolean strict;
    private boolean rough;

    public MeterTolerances(Setup setup) {
        residuals = setup.meters().stream()
                .map(meter -> setup.baseline()
                        .map(baseline -> baseline.of(meter).residual())
                        .orElse(Baseline.Residual.WHITE))
                .toArray(Baseline.Residual[]::new);
        firstEquation = Equations.metersAmong(setup.meters());
        // A CUSUM for a shift γ rises under any bias above γ/2.
        toleratedBias = setup.parameter("gamma", 0) / 2;
        strictAsStated = toleratedBias == 0 && setup.baseline().isEmpty();
        strict = strictAsStated;
    }

    /** Takes a live array of each meter's slack for the way in which the grid is operated, or null if none is needed. */
    void allow(double @Nullable [] slacks, boolean isRough) {
        rough = isRough;
        operatingSlacks = slacks;
        strict = strictAsStated && slacks == null;
    }

    /** Returns whether taps or shunts move, or the readings are {@linkplain #isRough rough}. */
    public boolean isOperated() {
        return operatingSlacks != null;
    }

    /** Returns whether the readings hold values or drift from the model, as those of real SCADA do. */
    public boolean isRough() {
        return rough;
    }

    /** Returns a meter's slack in standard deviations of its residual, without that for the smallest bias of interest. */
    public double slack(int meter) {
        return Math.max(residuals[meter].slack(), operatingSlacks == null ? 0 : operatingSlacks[meter]);
    }

    /** Returns whether nothing is tolerated. */
    public boolean isStrict() {
        return strict;
    }

    /** Returns how many meters there are. */
    public int meters() {
        return residuals.length;
    }

    /** Returns whether a row is an equation, which is never tested or named. */
    public boolean isEquation(int row) {
        return row >= firstEquation;
    }

    /** Returns how a meter's residual behaved in the history. */
    public Baseline.Residual of(int meter) {
        return residuals[meter];
    }

    /** Returns a meter's slack in standard deviations, where a bias of 1 per unit is {@code sigmasPerUnit} of them. */
    public double slack(int meter, double sigmasPerUnit) {
        return Math.max(slack(meter), toleratedBias * sigmasPerUnit);
    }

    /**
     * Returns the part of a meter's slack that a test for a large bias can do without. A deadband holds a small error for
     * long, but the noise soon ends a hold with a large one.
     */
    double slackOfSmallErrors(int meter) {
        return operatingSlacks == null
                ? 0
                : Math.max(0, Math.min(SMALL_ERROR_SLACK, operatingSlacks[meter] - residuals[meter].slack()));
    }

    /** Cuts a normalised residual that is one of the meter's usual spikes. A larger one is left as it is. */
    public double clip(int meter, double z) {
        return Math.abs(z) > SPIKE_CLIP && Math.abs(z) < residuals[meter].spike() ? Math.copySign(SPIKE_CLIP, z) : z;
    }

    /** Returns a sample whose variance covers the meter's slack and memory, for judging whether it is clean again. */
    public Optional<MeterSample> widen(int meter, Optional<MeterSample> reading) {
        return strict
                ? reading
                : reading.map(sample -> {
                    double slack = slack(meter, 1 / Math.sqrt(sample.variance()));
                    double memory = Math.min(MAX_CORRELATION_WIDENING, residuals[meter].memory());
                    return new MeterSample(
                            sample.deviation(),
                            sample.variance() * (1 + slack * slack) * memory,
                            sample.scatter(),
                            sample.freedom());
                });
    }

    /** Returns the factor by which slack and memory raise the variance of a typical meter's mean over so many frames. */
    public double inflationOfMean(int frames) {
        // n · Var(mean) = min(n, memory) + n · Var(shift)
        return strict
                ? 1
                : IntStream.range(0, residuals.length)
                        .mapToDouble(meter -> Math.min(frames, residuals[meter].memory())
                                + frames * slack(meter) * slack(meter) / (SLACK_SIGMAS * SLACK_SIGMAS))
                        .average()
                        .orElse(1);
    }
}
