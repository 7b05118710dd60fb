package org.gridvigil.internal.vigil;

import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.Likelihood;

/** The running mean and spread of one meter's samples, each weighted by its precision. */
final class Moments {
    private double count;
    private double precision;
    private double mean;
    private double spread;
    private double scatter;
    private double freedom;

    void add(Sample sample) {
        merge(1, 1 / sample.variance(), sample.deviation(), 0);
        scatter += sample.scatter();
        freedom += sample.freedom();
    }

    void addAll(Moments other) {
        if (other.count > 0) {
            merge(other.count, other.precision, other.mean, other.spread);
            scatter += other.scatter;
            freedom += other.freedom;
        }
    }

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

    /** Returns the variance that is added to the deviations from frame to frame. */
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

    /** Returns the raw readings' variance within frames over σ², but at least 1. */
    double scatterRatio() {
        return freedom == 0 ? 1 : Math.max(1, scatter / freedom);
    }

    double evidenceOfScatter() {
        return Likelihood.ofLargerVariance(scatter, freedom);
    }

    double scatterFreedom() {
        return freedom;
    }

    /** Returns whether the sum of all squares is within four standard deviations of what clean data gives. */
    boolean looksClean() {
        double degrees = count + freedom;
        return spread + mean * mean * precision + scatter <= degrees + 4 * Math.sqrt(2 * degrees);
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
