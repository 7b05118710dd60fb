package org.gridvigil.simulation;

/**
 * What a simulation did to one meter in one step.
 *
 * @param id the meter's id, or a name such as {@code S:9-10} for a branch that is out
 * @param bias the mean amount added, in the meter's unit; NaN if it was silenced
 * @param variance the variance added, in the square of that unit
 */
public record Planted(String id, double bias, double variance) {}
