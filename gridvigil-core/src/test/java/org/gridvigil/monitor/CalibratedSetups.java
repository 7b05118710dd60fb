package org.gridvigil.monitor;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;

/** One linear set-up that suits every detector. Calibration takes seconds, so the tests share each detector's result. */
final class CalibratedSetups {
    static final Grid GRID = TestGrids.meshed(10, 7);
    static final int SAMPLES = 5;

    private static final Map<String, Setup> SETUPS = new ConcurrentHashMap<>();

    private CalibratedSetups() {}

    /** Returns the set-up, in which the state is a random walk, with this detector's thresholds. */
    static Setup of(String detector) {
        return SETUPS.computeIfAbsent(detector, name -> {
            Setup setup = TestGrids.fullyMetered(GRID, ModelKind.UNIT)
                    .samples(SAMPLES)
                    .processSigma(0.005)
                    .falseAlarmPeriod(2e4)
                    .build();
            return TestGrids.calibrated(setup, name);
        });
    }
}
