package org.gridvigil.evaluation;

/**
 * How well the final finding names an attack's meters, over the trials that were caught.
 *
 * @param precision the share of named meters that were attacked; a group counts once, and is right if it holds one
 * @param recall the share of attacked meters that were named, alone or in a group
 * @param onTime the share of trials whose {@code since} is within 2 steps of the truth
 */
public record Naming(double precision, double recall, double onTime) {}
