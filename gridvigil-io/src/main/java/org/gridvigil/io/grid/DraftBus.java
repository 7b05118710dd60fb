package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Control;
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
    private boolean hasEquipment;

    /** The changes of the shunt's susceptance that its switching can make, with 0 for none. */
    private List<Double> shuntChanges = List.of(0.0);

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
        noteEquipment();
    }

    /** Notes a load, a converter or the like, which may draw power at another time even if it draws none in the file. */
    void noteEquipment() {
        hasEquipment = true;
    }

    static double known(double value) {
        return Double.isFinite(value) ? value : 0;
    }

    void addShunt(double conductance, double susceptance) {
        shunt = new Admittance(shunt.conductance() + conductance, shunt.susceptance() + susceptance);
    }

    /** Adds a shunt at its present setting. It can be switched off, or to any of some susceptances. */
    void addSwitchedShunt(Admittance present, List<Double> settings) {
        addShunt(present.conductance(), present.susceptance());
        List<Double> changes = new ArrayList<>(List.of(0.0, -present.susceptance()));
        settings.forEach(setting -> changes.add(setting - present.susceptance()));
        changes.removeIf(change -> !Double.isFinite(change));
        shuntChanges = Steps.combined(shuntChanges, changes, Double::sum);
    }

    Optional<Control> shuntControl() {
        List<Double> positions = shuntChanges.stream()
                .map(change -> shunt.susceptance() + change)
                .toList();
        return positions.size() < 2
                ? Optional.empty()
                : Optional.of(
                        new Control(Control.Kind.SHUNT, position, Steps.including(positions, shunt.susceptance())));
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
                        .toList(),
                hasEquipment && load.active() == 0 && load.reactive() == 0);
    }
}
