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
     * A g or β beyond this comes from a recovered filter that has lost lock. It then grows for ever, so a larger
     * threshold only puts off the alarm, and every true one with it.
     */
    private static final double RUNAWAY = 100;

    /** The period that the paper's φ and χ were chosen for. */
    private static final double PAPERS_PERIOD = 15_000;

    private ThresholdAdvice() {}

    public static double largestThreshold(PaperFactory factory) {
        return factory.tests().get(0) == PaperStatistic.CHI_SQUARED ? 1e300 : RUNAWAY;
    }

    /** Returns the set-up with γ, φ and χ raised a step, except those that are {@code fixed} or that the detector ignores. */
    public static Setup raise(PaperFactory factory, Setup setup, Set<String> fixed, double period, double ceiling) {
        PaperSettings now = PaperSettings.of(setup);
        Map<String, Double> raised = new HashMap<>();
        // A ceiling of a few steps means that γ is below the prediction error, and that has to be outgrown first.
        boolean gross = ceiling < 100;
        raised.put("gamma", now.gamma() * (gross ? 1.5 : period > 5 * ceiling ? 1.2 : 1.1));
        if (factory.tests().size() > 1) {
            double longer = Math.max(1, period / PAPERS_PERIOD);
            raised.put("phi", Math.max(10 + 2 * Math.log(2 * longer), now.phi() + (gross ? 0 : 0.25)));
            raised.put(
                    "chi",
                    Math.max(SlidingChiSquared.threshold(now.bins(), 4 * longer), now.chi() + (gross ? 0 : 0.25)));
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
