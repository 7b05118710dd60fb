package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.DEFAULT_PERIOD;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.vigil.residual.MeterTolerances;

/**
 * The false-alarm period of a set-up, and each test's share of those false alarms. A test has a weight, and its share is
 * that weight over the sum of all weights, so the shares add up to 1 whichever tests run. A weight matters little:
 * halving it adds 0.7 nats to a threshold of about twenty. Immutable.
 */
public final class FalseAlarmBudget {
    private final double period;
    private final double h;
    private final Map<TestName, Integer> weights = new EnumMap<>(TestName.class);
    private final int totalWeight;

    /** Takes the set-up with its baseline's corrections. */
    public FalseAlarmBudget(Setup setup, MeterTolerances tolerances) {
        period = setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD);
        h = setup.parameter("h", Math.log(period));
        boolean hasScatter = FrameReader.rowsPerFrame(setup) > 1;

        // Weak attacks take longest to find, so the tests for them get most: a bias on one meter, or a little on many.
        weights.put(TestName.METER_BIAS, 35);
        weights.put(TestName.GRID_RESIDUAL, hasScatter ? 33 : 40);
        // Scatter makes jamming of one meter plain, so that weight goes to weak jamming of many.
        weights.put(TestName.METER_JAMMING, hasScatter ? 7 : 20);
        if (hasScatter) {
            weights.put(TestName.GRID_JAMMING, 20);
        }
        // These see a large change in one frame or not at all, so a higher threshold costs them little.
        if (MeterJumps.correlatedMeters(tolerances).length > 0) {
            weights.put(TestName.METER_JUMP, 10);
        }
        weights.put(TestName.STATE_JUMP, 4);
        // These gain several nats with each step, so a small share delays them by a step or two.
        weights.put(TestName.FROZEN_VALUE, 1);
        weights.put(TestName.SILENCE, 1);
        totalWeight = weights.values().stream().mapToInt(Integer::intValue).sum();
    }

    /** Returns the least mean number of steps between false alarms. */
    public double period() {
        return period;
    }

    /** Returns the logarithm of the period, or the value that calibration found in its place. */
    double h() {
        return h;
    }

    /** Returns whether a test runs on this set-up. */
    boolean includes(TestName test) {
        return weights.containsKey(test);
    }

    /** Returns a test's share of all false alarms. The test must be one that runs. */
    public double share(TestName test) {
        return (double) Objects.requireNonNull(weights.get(test), test.label()) / totalWeight;
    }
}
