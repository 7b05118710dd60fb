package org.gridvigil.simulation;

/** One attack or grid event in one run. */
interface Tampering {
    /** Starts a step on which it is active, {@code age} steps after its first. */
    default void begin(Stage stage, long age) {}

    /** Starts a step on which it is not. */
    default void rest(Stage stage) {}

    /** Sees every honest row. */
    default void watch(Stage stage) {}

    /** Changes a row of a step on which it is active. */
    default void corrupt(Stage stage) {}
}
