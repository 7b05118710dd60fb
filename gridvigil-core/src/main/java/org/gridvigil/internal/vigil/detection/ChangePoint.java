package org.gridvigil.internal.vigil.detection;

import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.residual.MeterSample;

/** The maximum-likelihood start of a change in one meter that lasts to the end of a series. */
public final class ChangePoint {
    private ChangePoint() {}

    /** Returns, for each possible start, the log-likelihood ratio of a change from there on. A missing sample is empty. */
    public static double[] logLikelihoods(List<Optional<MeterSample>> series) {
        return logLikelihoods(series, 0);
    }

    /** Does the same for a meter whose steady shifts of up to {@code slack} standard deviations are no change. */
    public static double[] logLikelihoods(List<Optional<MeterSample>> series, double slack) {
        double[] ratios = new double[series.size()];
        double sum = 0;
        double squares = 0;
        int count = 0;
        int freedom = 0;
        for (int start = ratios.length - 1; start >= 0; start--) {
            MeterSample sample = series.get(start).orElse(null);
            if (sample != null) {
                sum += sample.normalized();
                squares += sample.squares();
                count++;
                freedom += 1 + sample.freedom();
            }
            double beyond = Math.max(0, Math.abs(sum) - slack * count);
            double tolerated = (sum * sum - beyond * beyond) / count;
            ratios[start] =
                    count == 0 ? 0 : Likelihood.ofAnyChange(beyond * beyond / count, squares - tolerated, freedom);
        }
        return ratios;
    }

    /** Returns the position of the best start, and of equally good ones the latest. */
    public static int best(double[] logLikelihoods) {
        int best = 0;
        for (int start = 1; start < logLikelihoods.length; start++) {
            best = logLikelihoods[start] >= logLikelihoods[best] ? start : best;
        }
        return best;
    }
}
