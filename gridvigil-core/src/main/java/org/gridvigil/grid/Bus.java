package org.gridvigil.grid;

/**
 * A node of the network.
 *
 * @param id the number or name that the grid file gives it, and that meter names use
 * @param baseKv nominal line-to-line voltage, or 0 where the file states none
 * @param voltage the file's operating point, which is only a first guess for estimation
 */
public record Bus(String id, Type type, double baseKv, Power load, Admittance shunt, Voltage voltage) {
    /** What a power flow holds fixed at the bus. */
    public enum Type {
        LOAD,
        GENERATOR,
        REFERENCE,
        ISOLATED
    }

    public Bus withType(Type newType) {
        return new Bus(id, newType, baseKv, load, shunt, voltage);
    }
}
