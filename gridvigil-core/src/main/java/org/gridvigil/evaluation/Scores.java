package org.gridvigil.evaluation;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/**
 * A source of simulated runs, each a sequence of a detector's scores. An infinite score is an alarm at any threshold.
 */
@FunctionalInterface
public interface Scores {
    /** A threshold that no score reaches. */
    double NEVER = 1e300;

    /** Starts a run, which gives one score a call. Runs are started on several threads at once. */
    DoubleSupplier start(long seed);

    /** Returns the set-up with a detector's main threshold out of reach. */
    static Setup withoutThreshold(DetectorFactory factory, Setup setup) {
        return setup.toBuilder().parameter(factory.threshold(), NEVER).build();
    }

    /** Returns a detector's scores with its main threshold out of reach, so that they serve for any threshold. */
    static Scores of(Scenario scenario, DetectorFactory factory, Setup setup) {
        Setup unlimited = withoutThreshold(factory, setup);
        return seed -> {
            Simulation simulation = scenario.start(seed);
            Detector detector = Detectors.create(factory, unlimited);
            return () -> detector.update(simulation.next()) ? Double.POSITIVE_INFINITY : detector.score();
        };
    }

    /** Returns only a detector's own alarms, at the thresholds of its set-up. True findings on an operated grid are none. */
    static Scores ofAlarms(Scenario scenario, DetectorFactory factory, Setup setup) {
        return seed -> {
            Simulation simulation = scenario.start(seed);
            Detector detector = Detectors.create(factory, setup);
            Optional<FieldAlarms> inField = FieldAlarms.of(scenario, simulation, detector);
            return () -> FieldAlarms.next(simulation, detector, inField) ? Double.POSITIVE_INFINITY : 0;
        };
    }
}
