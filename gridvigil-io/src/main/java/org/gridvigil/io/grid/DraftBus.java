package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;

/** A bus that equipment is still being added to. All values are per unit. */
final class DraftBus {
    private final int position;
    private final List<String> names;
    private final double baseKv;
    private final Voltage voltage;
    private final List<String> aliases = new ArrayList<>();
    private Bus.Type type = Bus.Type.LOAD;
    private Power load = Power.ZERO;
    private Admittance shunt = Admittance.ZERO;

    DraftBus(int position, List<String> names, double baseKv, Voltage voltage) {
        this.position = position;
        this.names = names.stream().map(DraftBus::tidy).toList();
        this.baseKv = baseKv;
        this.voltage = Double.isFinite(voltage.magnitude() + voltage.angle()) ? voltage : Voltage.FLAT;
    }

    /** Fixed-width formats pad their names, inside as well. */
    static String tidy(String name) {
        return name.strip().replaceAll("\\s+", " ");
    }

    int position() {
        return position;
    }

    /** Returns the names that could be its id, best first. Some may be empty. */
    List<String> names() {
        return names;
    }

    double baseKv() {
        return baseKv;
    }

    Voltage voltage() {
        return voltage;
    }

    Bus.Type type() {
        return type;
    }

    void setType(Bus.Type newType) {
        type = newType;
    }

    void addAlias(String alias) {
        aliases.add(tidy(alias));
    }

    /** Files leave out the set points that they do not know, so NaN counts as 0. */
    void addLoad(double active, double reactive) {
        load = new Power(load.active() + known(active), load.reactive() + known(reactive));
    }

    static double known(double value) {
        return Double.isFinite(value) ? value : 0;
    }

    void addShunt(double conductance, double susceptance) {
        shunt = new Admittance(shunt.conductance() + conductance, shunt.susceptance() + susceptance);
    }

    Bus toBus(String id) {
        List<String> others = new ArrayList<>(aliases);
        // Preferred names that other buses share stay as aliases. A meter that uses one is then reported as ambiguous.
        others.addAll(names.subList(0, names.contains(id) ? names.indexOf(id) : names.size()));
        return new Bus(
                id,
                type,
                baseKv,
                load,
                shunt,
                voltage,
                others.stream()
                        .filter(name -> !name.isEmpty() && !name.equals(id))
                        .distinct()
                        .toList());
    }
}
