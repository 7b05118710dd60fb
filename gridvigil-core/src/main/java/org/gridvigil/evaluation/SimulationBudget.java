package org.gridvigil.evaluation;

import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.paper.ComparisonFactory;
import org.gridvigil.internal.paper.PaperFactory;

/** Bounds a simulation by a count of operations, not by the clock, so that results repeat on every machine. */
final class SimulationBudget {
    /** The operations that one simulation may take. At about 5 ns each, they are two minutes of one core. */
    private static final double MAX_OPERATIONS = 2.4e10;

    private SimulationBudget() {}

    /** Returns how many clean steps fit the budget, from a rough count of the operations to simulate and test one. */
    static double affordableSteps(Setup setup, DetectorFactory factory) {
        double meters = setup.meters().size();
        double buses = setup.grid().buses().size();
        double fits = setup.processSigma().isPresent() ? 1 : 2.0 * setup.samples();
        boolean dense = factory instanceof PaperFactory || factory instanceof ComparisonFactory;
        return MAX_OPERATIONS
                / (2 * meters * setup.samples()
                        + (dense
                                ? 8 * meters + buses * buses / 4
                                : meters * fits * (setup.model().isLinear() ? 10 : 30)));
    }
}
