package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;

/**
 * One way to read a column: its numbers, multiplied by {@code scale}, are in {@code unit}.
 *
 * @param halfTurn whether 180° must be added, because the column holds the angle of the opposite phasor
 */
public record Interpretation(Unit unit, double scale, boolean halfTurn) {
    private static final double ROOT_3 = Math.sqrt(3);
    private static final double MILLI = 1e-3;

    /**
     * Two units count as one if their factors differ by at most this share, because readings cannot tell them apart. MW
     * and per unit on a base of 1 MVA are an example.
     */
    private static final double SAME_FACTOR_TOLERANCE = 0.02;

    public static Interpretation stated(Meter meter) {
        return of(meter.unit());
    }

    static Interpretation of(Unit unit) {
        return new Interpretation(unit, 1, false);
    }

    /** Returns the units that a meter's column may be in, the stated one first. */
    static List<Interpretation> units(Meter meter, Grid grid) {
        List<Interpretation> distinct = new ArrayList<>(List.of(stated(meter)));
        for (Interpretation unit : commonUnits(
                meter.quantity(), grid.buses().get(meter.site().bus()).baseKv() > 0)) {
            double factor = unit.factor(meter, grid);
            if (distinct.stream()
                    .allMatch(other -> Math.abs(other.factor(meter, grid) / factor - 1) > SAME_FACTOR_TOLERANCE)) {
                distinct.add(unit);
            }
        }
        return distinct;
    }

    /**
     * Returns each of {@link #units} as it is, with its sign reversed (not for a voltage), and turned (for an angle).
     */
    static List<Interpretation> all(Meter meter, Grid grid) {
        List<Interpretation> all = new ArrayList<>();
        for (Interpretation unit : units(meter, grid)) {
            all.add(unit);
            if (meter.quantity() != Quantity.VOLTAGE) {
                all.add(unit.negated());
            }
            if (meter.quantity().isAngle()) {
                all.add(unit.rotatedByHalfTurn());
            }
        }
        return all;
    }

    private static List<Interpretation> commonUnits(Quantity quantity, boolean hasBaseVoltage) {
        Interpretation perUnit = of(Unit.PU);
        return switch (quantity) {
            case ACTIVE_POWER ->
                List.of(perUnit, of(Unit.MW), of(Unit.KW), of(Unit.KW).times(MILLI));
            case REACTIVE_POWER ->
                List.of(perUnit, of(Unit.MVAR), of(Unit.KVAR), of(Unit.KVAR).times(MILLI));
            case VOLTAGE ->
                hasBaseVoltage
                        ? List.of(
                                perUnit,
                                of(Unit.KV),
                                of(Unit.KV_LN),
                                of(Unit.V_LN),
                                of(Unit.KV).times(MILLI),
                                perUnit.times(ROOT_3),
                                perUnit.times(1 / ROOT_3))
                        : List.of(perUnit);
            case CURRENT -> hasBaseVoltage ? List.of(perUnit, of(Unit.A), of(Unit.KA)) : List.of(perUnit);
            case VOLTAGE_ANGLE, CURRENT_ANGLE -> List.of(of(Unit.RAD), of(Unit.DEG));
            case STATUS, TAP, SHIFT, SHUNT -> List.of();
        };
    }

    private Interpretation times(double factor) {
        return new Interpretation(unit, scale * factor, halfTurn);
    }

    Interpretation negated() {
        return times(-1);
    }

    Interpretation rotatedByHalfTurn() {
        return new Interpretation(unit, scale, !halfTurn);
    }

    /** Returns an interpretation with the other's unit and size of scale, and this one's sign and half turn. */
    Interpretation withUnitOf(Interpretation other) {
        return new Interpretation(other.unit, Math.copySign(other.scale, scale), halfTurn);
    }

    /**
     * Returns the factor that turns a reading, converted to per unit by the stated unit, into the true per-unit value.
     */
    double factor(Meter meter, Grid grid) {
        return unit == meter.unit() ? scale : scale * meter.base() / unit.base(meter.site(), grid);
    }
}
