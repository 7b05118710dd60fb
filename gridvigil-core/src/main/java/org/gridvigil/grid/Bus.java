package org.gridvigil.grid;

import java.util.List;

/**
 * A node of the network.
 *
 * @param id the number or name that the grid file gives it, and that meter names use
 * @param baseKv nominal line-to-line voltage, or 0 where the file states none
 * @param voltage the file's operating point, which is only a first guess for estimation
 * @param aliases other names that the grid file gives it, which meter names may use where they are unambiguous
 * @param hasIdleLoad whether the file gives it a load, a converter or the like, but one that is off or draws nothing
 */
public record Bus(
        String id,
        Type type,
        double baseKv,
        Power load,
        Admittance shunt,
        Voltage voltage,
        List<String> aliases,
        boolean hasIdleLoad) {
    /** What a power flow holds fixed at the bus. */
    public enum Type {
        LOAD,
        GENERATOR,
        REFERENCE,
        ISOLATED
    }

    /** Copies the aliases. */
    public Bus {
        aliases = List.copyOf(aliases);
    }

    /** Makes a bus with no idle load. */
    public Bus(
            String id, Type type, double baseKv, Power load, Admittance shunt, Voltage voltage, List<String> aliases) {
        this(id, type, baseKv, load, shunt, voltage, aliases, false);
    }

    /** Makes a bus with no other names. */
    public Bus(String id, Type type, double baseKv, Power load, Admittance shunt, Voltage voltage) {
        this(id, type, baseKv, load, shunt, voltage, List.of());
    }

    /** Returns this bus with another type. */
    public Bus withType(Type newType) {
        return new Bus(id, newType, baseKv, load, shunt, voltage, aliases, hasIdleLoad);
    }

    /** Returns this bus with these aliases in place of its own. */
    public Bus withAliases(List<String> newAliases) {
        return new Bus(id, type, baseKv, load, shunt, voltage, newAliases, hasIdleLoad);
    }
}
