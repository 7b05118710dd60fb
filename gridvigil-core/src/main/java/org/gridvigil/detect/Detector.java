package org.gridvigil.detect;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A sequential test for attacks. It is given one interval at a time, by one thread, and after firing it re-arms itself
 * and goes on. A monitor turns its alarms into incidents; one that can also name meters is a {@link Diagnoser}.
 */
public interface Detector {
    /**
     * Takes the next interval, and returns whether any test fired on it. A detector that predicts the state must not
     * predict across {@linkplain Interval#lastGap a gap}.
     */
    boolean update(Interval interval);

    /** Returns each test as the last interval left it, before any re-arming, always in the same order. */
    List<Statistic> statistics();

    /**
     * Returns the number that decided the last interval's alarm. The detector fires when this reaches its factory's
     * threshold, usually {@code h}. Before the first alarm, the score must not depend on the threshold, so that one
     * simulated run can serve every threshold. It is infinite when a test with a threshold of its own has fired.
     */
    default double score() {
        return statistics().get(0).value();
    }

    /** Returns the state after the last interval, with attacks undone as far as the detector can. */
    default Optional<Estimate> estimate() {
        return Optional.empty();
    }

    /** Returns the last interval's numbers and labels for a trace, by column; empty if it had none. */
    default Map<String, Object> trace() {
        Map<String, Object> columns = new LinkedHashMap<>();
        statistics().forEach(statistic -> columns.put(statistic.test(), statistic.value()));
        return columns;
    }

    /** Returns a message for the user that the last interval gave rise to, such as that the noise is not as stated. */
    default Optional<String> advice() {
        return Optional.empty();
    }

    /** Saves or restores all that the detector has learned from readings. Only checkpoints need it. */
    default void archive(Archive archive) {
        throw new UnsupportedOperationException(getClass().getName() + " does not support checkpoints");
    }
}
