package org.gridvigil.meter;

import java.util.List;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;

/** The unit of a meter's readings. */
public enum Unit {
    PU("pu"),
    MW("MW"),
    KW("kW"),
    MVAR("MVAr"),
    KVAR("kVAr"),
    KV("kV"),
    KV_LN("kV-ln"),
    V_LN("V-ln"),
    A("A"),
    KA("kA"),
    RAD("rad"),
    DEG("deg");

    private static final double ROOT_3 = Math.sqrt(3);

    private final String symbol;

    Unit(String symbol) {
        this.symbol = symbol;
    }

    /** Returns the spelling of meter files and events. */
    public String symbol() {
        return symbol;
    }

    /** Returns the unit of a meter that states none. */
    public static Unit defaultFor(Quantity quantity) {
        return quantity.isAngle() || quantity == Quantity.SHIFT ? RAD : PU;
    }

    /**
     * Reads a unit's symbol, in any letter case.
     *
     * @throws BadInputException if it is not a unit of this quantity
     */
    public static Unit parse(String symbol, Quantity quantity) {
        List<Unit> fitting = of(quantity);
        return fitting.stream()
                .filter(unit -> unit.symbol.equalsIgnoreCase(symbol.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("'" + symbol + "' is not a unit of " + quantity.symbol()
                        + " meters. Use one of: "
                        + fitting.stream().map(Unit::symbol).collect(Collectors.joining(", ")) + "."));
    }

    private static List<Unit> of(Quantity quantity) {
        return switch (quantity) {
            case ACTIVE_POWER -> List.of(PU, MW, KW);
            case REACTIVE_POWER, SHUNT -> List.of(PU, MVAR, KVAR);
            case VOLTAGE -> List.of(PU, KV, KV_LN, V_LN);
            case CURRENT -> List.of(PU, A, KA);
            case VOLTAGE_ANGLE, CURRENT_ANGLE, SHIFT -> List.of(RAD, DEG, PU);
            case STATUS, TAP -> List.of(PU);
        };
    }

    /**
     * Returns what one per unit (or one radian) reads in this unit at a site.
     *
     * @throws BadInputException if that needs a base voltage which the grid does not give
     */
    public double base(Site site, Grid grid) {
        Bus bus = grid.buses().get(site.bus());
        return switch (this) {
            case PU, RAD -> 1;
            case DEG -> Math.toDegrees(1);
            case MW, MVAR -> grid.baseMva();
            case KW, KVAR -> 1000 * grid.baseMva();
            case KV -> baseKv(bus);
            case KV_LN -> baseKv(bus) / ROOT_3;
            case V_LN -> 1000 * baseKv(bus) / ROOT_3;
            case KA -> grid.baseMva() / (ROOT_3 * baseKv(bus));
            case A -> 1000 * grid.baseMva() / (ROOT_3 * baseKv(bus));
        };
    }

    private double baseKv(Bus bus) {
        if (!(bus.baseKv() > 0)) {
            throw new BadInputException("readings in " + symbol + " need the base voltage of bus " + bus.id()
                    + ", which the grid does not give. Add it to the grid file, or use pu with a scale.");
        }
        return bus.baseKv();
    }
}
