package org.gridvigil.internal.vigil.residual;

/**
 * An error that a meter has had from the start.
 *
 * @param bias per unit
 * @param variance the noise that it has beyond the allowed one, per unit squared
 */
public record SteadyError(int meter, double bias, double variance) {}
