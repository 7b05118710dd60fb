package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.CLEAN_SIGMAS;

import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.MeterSample;

/** The running mean and variance of one meter's deviations, each weighted by the inverse of its variance. */
final class ErrorStatistics {
    private double count;

    /** The sum of the weights. */
    private double precision;

    private double mean;

    /** Σ w (deviation − mean)², which is χ² with count − 1 degrees of freedom under a constant bias. */
    private double spread;

    /** The sum of the scatter within frames, and its degrees of freedom. */
    private double scatter;

    private double freedom;

    void add(MeterSample sample) {
        merge(1, 1 / sample.variance(), sample.deviation(), 0);
        scatter += sample.scatter();
        freedom += sample.freedom();
    }

    void addAll(ErrorStatistics other) {
        if (other.count > 0) {
            merge(other.count, other.precision, other.mean, other.spread);
            scatter += other.scatter;
            freedom += other.freedom;
        }
    }

    // spread = spread₁ + spread₂ + (mean₂ − mean₁)² w₁ w₂ / (w₁ + w₂), which loses no digits under a large bias
    private void merge(double moreCount, double morePrecision, double otherMean, double otherSpread) {
        double difference = otherMean - mean;
        double total = precision + morePrecision;
        spread += otherSpread + difference * difference * precision * morePrecision / total;
        mean += difference * morePrecision / total;
        precision = total;
        count += moreCount;
    }

    void clear() {
        count = 0;
        precision = 0;
        mean = 0;
        spread = 0;
        scatter = 0;
        freedom = 0;
    }

    double count() {
        return count;
    }

    double mean() {
        return mean;
    }

    /** Returns the variance from frame to frame beyond that of clean data, or 0. */
    double addedVariance() {
        return count < 2 ? 0 : Math.max(0, spread / (count - 1) - 1) * count / precision;
    }

    double varianceOfMean() {
        return 1 / precision + addedVariance() / count;
    }

    /** Returns the log-likelihood ratio that the deviations vary too much from frame to frame. */
    double evidenceOfVarying() {
        return Likelihood.ofLargerVariance(spread, count - 1);
    }

    /** Returns the readings' variance within frames over σ², but at least 1. */
    double scatterRatio() {
        return freedom == 0 ? 1 : Math.max(1, scatter / freedom);
    }

    /** Returns the log-likelihood ratio that the readings scatter too much within frames. */
    double evidenceOfScatter() {
        return Likelihood.ofLargerVariance(scatter, freedom);
    }

    double scatterFreedom() {
        return freedom;
    }

    /** Returns whether the sum of all squares is no larger than clean data gives. */
    boolean looksClean() {
        double degrees = count + freedom;
        return spread + mean * mean * precision + scatter <= degrees + CLEAN_SIGMAS * Math.sqrt(2 * degrees);
    }

    void archive(Archive archive) {
        count = archive.keep(count);
        precision = archive.keep(precision);
        mean = archive.keep(mean);
        spread = archive.keep(spread);
        scatter = archive.keep(scatter);
        freedom = archive.keep(freedom);
    }
}
