package org.gridvigil.io.internal.config;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.simulation.Scenario;

/** Finds the threshold that gives a set-up's false-alarm period, for a detector that has no formula for it. */
@FunctionalInterface
public interface ThresholdSearch {
    /** False alarms to simulate. The period is then known to about 1/√200, or 7%. */
    int SIMULATED_ALARMS = 200;

    /** The seed is fixed so that a restarted service or another worker finds the same threshold. */
    long SEED = 1;

    Calibration calibrate(Setup setup, DetectorFactory detector);

    /** Returns the search by simulation. Its result does not depend on the number of threads. */
    static ThresholdSearch on(Workers workers) {
        return (setup, detector) ->
                new Calibrator(workers, SEED, SIMULATED_ALARMS).calibrate(Scenario.of(setup), detector, setup);
    }

    /** Returns the same search on one thread for each core. The threads exist only while it runs. */
    static ThresholdSearch onAllCores() {
        return (setup, detector) -> {
            ExecutorService threads =
                    Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
            try {
                return on(new Workers(threads, (task, done, total) -> {})).calibrate(setup, detector);
            } finally {
                threads.shutdownNow();
            }
        };
    }
}
