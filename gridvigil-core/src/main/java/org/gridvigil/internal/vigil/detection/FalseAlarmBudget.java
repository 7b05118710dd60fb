package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.DEFAULT_PERIOD;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.vigil.residual.MeterTolerances;

/** The false-alarm period of a set-up, and each test's share of those false alarms. Immutable. */
public final class FalseAlarmBudget {
    private final double period;
    private final double h;
    private final Map<TestName, Double> shares = new EnumMap<>(TestName.class);

    /** Takes the set-up with its baseline's corrections. */
    public FalseAlarmBudget(Setup setup, MeterTolerances tolerances) {
        period = setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD);
        h = setup.parameter("h", Math.log(period));
        boolean hasScatter = FrameReader.rowsPerFrame(setup) > 1;
        shares.put(TestName.METER_BIAS, 0.35);
        shares.put(TestName.METER_JAMMING, hasScatter ? 0.07 : 0.2);
        shares.put(TestName.GRID_RESIDUAL, hasScatter ? 0.33 : 0.4);
        if (hasScatter) {
            shares.put(TestName.GRID_JAMMING, 0.2);
        }
        if (MeterJumps.correlatedMeters(tolerances).length > 0) {
            shares.put(TestName.METER_JUMP, 0.1);
        }
        shares.put(TestName.STATE_JUMP, 0.04);
        shares.put(TestName.FROZEN_VALUE, 0.01);
        shares.put(TestName.SILENCE, 0.01);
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
        return shares.containsKey(test);
    }

    /** Returns a test's share of all false alarms. */
    public double share(TestName test) {
        return Objects.requireNonNull(shares.get(test), test.label());
    }
}
