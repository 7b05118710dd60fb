package org.gridvigil.internal.paper;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.gridvigil.detect.Setup;

/** Remark 2 of the paper: what to raise when no threshold reaches a false-alarm period. */
public final class ThresholdAdvice {
    /**
     * The largest useful threshold for g or β, as a log-likelihood ratio. Larger values occur when the second filter
     * has diverged. They then grow without limit, so a larger threshold only delays the false alarm, and every true
     * alarm too.
     */
    private static final double MAX_THRESHOLD = 100;

    /** The false-alarm period, in intervals, that the paper's φ and χ were chosen for. */
    private static final double PAPER_PERIOD = 15_000;

    private ThresholdAdvice() {}

    public static double largestThreshold(PaperFactory factory) {
        return factory.tests().get(0) == PaperStatistic.CHI_SQUARED ? 1e300 : MAX_THRESHOLD;
    }

    /** Returns the set-up with γ, φ and χ raised a step, except those that are {@code fixed} or that the detector ignores. */
    public static Setup raise(PaperFactory factory, Setup setup, Set<String> fixed, double period, double ceiling) {
        PaperSettings now = PaperSettings.of(setup);
        Map<String, Double> raised = new HashMap<>();
        // The ceiling is the longest period that any threshold reaches. If it is only a few steps, γ is below the
        // prediction error, and must first be raised above it.
        boolean farTooShort = ceiling < 100;
        raised.put("gamma", now.gamma() * (farTooShort ? 1.5 : period > 5 * ceiling ? 1.2 : 1.1));
        if (factory.tests().size() > 1) {
            double longer = Math.max(1, period / PAPER_PERIOD);
            raised.put("phi", Math.max(10 + 2 * Math.log(2 * longer), now.phi() + (farTooShort ? 0 : 0.25)));
            raised.put(
                    "chi",
                    Math.max(
                            SlidingChiSquared.threshold(now.bins(), 4 * longer), now.chi() + (farTooShort ? 0 : 0.25)));
        }
        raised.keySet().removeAll(fixed);
        raised.replaceAll((name, value) -> new BigDecimal(value, new MathContext(3)).doubleValue());
        return setup.toBuilder().parameters(raised).build();
    }

    public static String describe(Setup before, Setup after) {
        return after.parameters().entrySet().stream()
                .filter(entry -> !before.parameters().containsKey(entry.getKey()))
                .map(entry -> entry.getKey() + " to " + entry.getValue())
                .collect(Collectors.joining(
                        ", ",
                        "Following the paper's Remark 2, raised ",
                        ". Attacks smaller than gamma may now go unseen; vigil has no such floor."));
    }
}
