package org.gridvigil.grid;

/**
 * A generating unit.
 *
 * @param bus position in {@link Grid#buses()}
 * @param voltage the magnitude that it holds its bus at
 */
public record Generator(
        int bus, Power output, double voltage, boolean inService, double minOutput, double maxOutput, Cost cost) {
    /** Returns this generator with another active output, per unit. */
    public Generator withActiveOutput(double active) {
        return new Generator(bus, new Power(active, output.reactive()), voltage, inService, minOutput, maxOutput, cost);
    }
}
