package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.stats.Likelihood;

/** The maximum-likelihood start of a change that lasts to the end of a series. */
final class Onset {
    private Onset() {}

    /** Returns, for each possible start, the log-likelihood ratio of a change from there on. Gaps are empty. */
    static double[] profile(List<Optional<Sample>> series) {
        double[] profile = new double[series.size()];
        double sum = 0;
        double squares = 0;
        int count = 0;
        int freedom = 0;
        for (int start = profile.length - 1; start >= 0; start--) {
            Sample sample = series.get(start).orElse(null);
            if (sample != null) {
                sum += sample.standardised();
                squares += sample.squares();
                count++;
                freedom += 1 + sample.freedom();
            }
            profile[start] = count == 0 ? 0 : Likelihood.ofAnyChange(sum * sum / count, squares, freedom);
        }
        return profile;
    }

    /** Returns the best start, and of equally good ones the latest. */
    static int best(double[] profile) {
        int best = 0;
        for (int start = 1; start < profile.length; start++) {
            best = profile[start] >= profile[best] ? start : best;
        }
        return best;
    }
}
