package org.gridvigil.simulation;

/** One attack or grid event in one run. {@link Simulation} calls these methods on every step. */
interface Disturbance {
    /** Is called before a step on which the disturbance is active, {@code age} steps after its first. */
    default void beginActiveStep(SimulatedGrid simulated, long age) {}

    /** Is called before a step on which it is not active. */
    default void beginInactiveStep(SimulatedGrid simulated) {}

    /** Is called for every row, active or not, before any attack has changed the row. */
    default void observe(SimulatedGrid simulated) {}

    /** Changes the readings of a row, on a step on which the disturbance is active. */
    default void corrupt(SimulatedGrid simulated) {}
}
