package org.gridvigil.io.internal.output;

import java.util.Optional;
import java.util.OptionalDouble;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Step;

/** Follows the share of the meters that a detector really watches, and puts it into words. Not thread-safe. */
public final class WatchedShare {
    /**
     * Below this share, the lack of incidents says little. Critical meters and a silent RTU cost a sound grid some per
     * cent, which should not look like trouble.
     */
    public static final double LOW = 0.8;

    /** A share must stay low for so many steps before it is news, because a single empty row makes it 0. */
    private static final int LASTING_STEPS = 10;

    private double sum;
    private long steps;
    private long lowSteps;
    private OptionalDouble last = OptionalDouble.empty();
    private boolean lastingLow;
    private long stepsOnOtherSide;

    /** Returns the share at a step, or nothing if the detector cannot tell. */
    public static OptionalDouble of(Step step) {
        return step.detector() instanceof Diagnoser diagnoser ? diagnoser.watchedShare() : OptionalDouble.empty();
    }

    /** Takes a step. Returns a sentence if the share has now been low for a while, or is no longer. */
    public Optional<String> add(Step step) {
        last = of(step);
        if (last.isEmpty()) {
            return Optional.empty();
        }
        double share = last.getAsDouble();
        sum += share;
        steps++;
        lowSteps += share < LOW ? 1 : 0;
        stepsOnOtherSide = (share < LOW) == lastingLow ? 0 : stepsOnOtherSide + 1;
        if (stepsOnOtherSide < LASTING_STEPS) {
            return Optional.empty();
        }
        lastingLow = !lastingLow;
        stepsOnOtherSide = 0;
        String watched = percent(share) + " of the meters are watched";
        String since = ", since step " + (step.number() - LASTING_STEPS + 1) + ".";
        return Optional.of(
                lastingLow
                        ? "Only " + watched + since + " An attack on the others would not be seen."
                        : watched + " again" + since);
    }

    /** Returns the share at the latest step. */
    public OptionalDouble last() {
        return last;
    }

    /** Returns the mean over the steps that had a share. */
    public OptionalDouble mean() {
        return steps == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / (double) steps);
    }

    /** Returns the figures, such as "97% on average, 96% at the end", or nothing if the detector gave none. */
    public Optional<String> figures() {
        if (steps == 0) {
            return Optional.empty();
        }
        return Optional.of(percent(mean().orElseThrow()) + " on average"
                + (last.isPresent() ? ", " + percent(last.getAsDouble()) + " at the end" : "")
                + (lowSteps >= LASTING_STEPS ? ", under " + percent(LOW) + " in " + Text.count(lowSteps, "step") : ""));
    }

    /** Returns words such as "only 25% of the meters were watched at the end", if the mean or the last share is low. */
    public Optional<String> shortfall() {
        boolean lowMean = mean().orElse(1) < LOW;
        if (!lowMean && last.orElse(1) >= LOW) {
            return Optional.empty();
        }
        return Optional.of("only " + percent((lowMean ? mean() : last).orElseThrow()) + " of the meters were watched "
                + (lowMean ? "on average" : "at the end"));
    }

    /** Rounds down, so that 100% means every meter. The small term keeps 0.29 from becoming 28%. */
    private static String percent(double share) {
        return (int) Math.floor(100 * share + 1e-6) + "%";
    }
}
