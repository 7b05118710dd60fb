package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.stats.Likelihood;

/** How far each meter may stray from white Gaussian noise: what its baseline showed, and the least bias that matters. */
final class Tolerances {
    /** A meter with heavy tails counts for no more than this in one frame, so only a run of spikes alarms. */
    private static final double CLIP = 3.5;

    /** A meter that the search found must keep this many nats over ln K once its habits are allowed for. */
    private static final double NAMING_MARGIN = 3;

    private final Baseline.Residual[] residuals;
    private final double halfLeastBias;
    private final boolean strict;

    Tolerances(Setup setup) {
        residuals = setup.meters().stream()
                .map(meter -> setup.baseline()
                        .map(baseline -> baseline.of(meter).residual())
                        .orElse(Baseline.Residual.WHITE))
                .toArray(Baseline.Residual[]::new);
        // A CUSUM for a shift γ drifts upward from γ/2.
        halfLeastBias = setup.parameter("gamma", 0) / 2;
        strict = halfLeastBias == 0 && setup.baseline().isEmpty();
    }

    /** Returns whether nothing is tolerated. */
    boolean isStrict() {
        return strict;
    }

    Baseline.Residual of(int meter) {
        return residuals[meter];
    }

    /** Returns the steady shift that is no attack, in standard deviations of a deviation that has this precision. */
    double slack(int meter, double rootPrecision) {
        return Math.max(residuals[meter].slack(), halfLeastBias * rootPrecision);
    }

    double clip(int meter, double z) {
        return Math.abs(z) > CLIP && Math.abs(z) < residuals[meter].spike() ? Math.copySign(CLIP, z) : z;
    }

    /** Returns a sample whose variance covers the meter's habits, for judging whether it is clean again. */
    Optional<Sample> widen(int meter, Optional<Sample> reading) {
        return strict
                ? reading
                : reading.map(sample -> {
                    double slack = slack(meter, 1 / Math.sqrt(sample.variance()));
                    return new Sample(
                            sample.deviation(),
                            sample.variance() * (1 + slack * slack) * Math.min(2, residuals[meter].memory()),
                            sample.scatter(),
                            sample.freedom());
                });
    }

    /** Returns by how much habits raise the variance of a typical meter's mean over so many frames. */
    double inflationOfMean(int frames) {
        return strict
                ? 1
                : Arrays.stream(residuals)
                        .mapToDouble(residual ->
                                Math.min(frames, residual.memory()) + frames * residual.slack() * residual.slack() / 4)
                        .average()
                        .orElse(1);
    }

    /** Returns whether a meter's samples are more than its habits explain. */
    boolean convict(int meter, List<Optional<Sample>> series) {
        if (strict) {
            return true;
        }
        double sum = 0;
        double slacks = 0;
        double squares = 0;
        double freedom = 0;
        List<Sample> samples = series.stream().flatMap(Optional::stream).toList();
        for (Sample sample : samples) {
            double z = clip(meter, sample.standardised());
            double slack = slack(meter, 1 / Math.sqrt(sample.variance()));
            sum += z;
            slacks += slack;
            squares += z * z / (1 + slack * slack) + sample.scatter();
            freedom += 1 + sample.freedom();
        }
        double beyond = Math.max(0, Math.abs(sum) - slacks);
        double nats = Math.max(beyond * beyond / (2 * samples.size()), Likelihood.ofLargerVariance(squares, freedom));
        return nats / Math.min(samples.size(), residuals[meter].memory()) > Math.log(residuals.length) + NAMING_MARGIN;
    }
}
