package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;

/** What the size and the direction of readings suggest, set against the grid file and with no fit. Immutable. */
final class Sizes {
    /** Readings within this factor of the nominal ones are an ordinary load. */
    static final double ORDINARY = 4;

    private static final double TOO_LARGE = 6;
    private static final double TOO_SMALL = 15;
    /** One column alone says less, since one flow can be far from its nominal value. */
    private static final double TOO_LARGE_ALONE = 20;

    private static final double LIVE_VOLTAGE = 1.15;
    private static final double ODD_VOLTAGE = 1.4;
    private static final double FULL_TURN = 2 * Math.PI + 0.1;
    private static final int MIN_DIRECTED = 4;
    private static final double MAX_OPPOSED = 0.85;

    private final Sheet sheet;
    private final Nominal nominal;

    Sizes(Sheet sheet, Nominal nominal) {
        this.sheet = sheet;
        this.nominal = nominal;
    }

    /** Returns the units that make a voltage a live one in every row, the best first, if the stated one is far from it. */
    List<Interpretation> ofVoltage(int meter) {
        List<Interpretation> units = Interpretation.units(sheet.meters.get(meter), sheet.grid());
        if (sheet.rowsOf(meter).anyMatch(row -> offVoltage(row, meter, units.get(0)) < Math.log(ODD_VOLTAGE))) {
            return List.of();
        }
        int first = sheet.rowsOf(meter).findFirst().orElseThrow();
        return units.stream()
                .filter(unit ->
                        sheet.rowsOf(meter).allMatch(row -> offVoltage(row, meter, unit) < Math.log(LIVE_VOLTAGE)))
                .sorted(Comparator.comparingDouble(unit -> offVoltage(first, meter, unit)))
                .toList();
    }

    private double offVoltage(int row, int meter, Interpretation meaning) {
        return Math.abs(Math.log(Math.max(0, sheet.value(row, meter, meaning))));
    }

    /** Returns the unit that suits powers or currents of one stated unit best, if the stated one plainly does not. */
    Optional<Interpretation> ofKind(int row, int[] kind) {
        List<Interpretation> units = units(kind);
        double ratio = ratio(row, kind, units.get(0));
        if (!(ratio > TOO_LARGE || (ratio > 0 && ratio < 1 / TOO_SMALL))) {
            return Optional.empty();
        }
        return units.stream()
                .min(Comparator.comparingDouble(unit -> Math.abs(Math.log(ratio(row, kind, unit)))))
                .filter(unit -> Math.abs(Math.log(ratio(row, kind, unit))) < Math.log(TOO_SMALL));
    }

    /** Returns the columns of a kind that are, each on its own, far larger than the grid file's load makes likely. */
    int[] oversized(int row, int[] kind) {
        return Arrays.stream(kind)
                .filter(meter -> isBeyond(TOO_LARGE, row, meter, Interpretation.stated(sheet.meters.get(meter))))
                .toArray();
    }

    /** Returns how many columns of a kind have the size that they should, where that is large enough to tell. */
    long countOrdinary(int row, int[] kind) {
        return Arrays.stream(kind)
                .filter(meter -> {
                    double expected = Math.abs(nominal.value(meter));
                    double size = Math.abs(sheet.value(row, meter, Interpretation.stated(sheet.meters.get(meter))));
                    return expected > nominal.typical() / ORDINARY && size < 2 * expected && size > expected / ORDINARY;
                })
                .count();
    }

    private boolean isBeyond(double factor, int row, int meter, Interpretation meaning) {
        double likely = Math.max(Math.abs(nominal.value(meter)), nominal.typical());
        return likely > 0 && Math.abs(sheet.value(row, meter, meaning)) > factor * likely;
    }

    /** Returns whether a meaning makes values that a grid can have. A few columns can agree on ones that it cannot. */
    boolean isPossible(int meter, Interpretation meaning) {
        int row = sheet.rowsOf(meter).findFirst().orElseThrow();
        return switch (sheet.layout.quantity(meter)) {
            case VOLTAGE -> offVoltage(row, meter, meaning) < Math.log(ODD_VOLTAGE);
            case CURRENT -> sheet.value(row, meter, meaning) > 0 && !isBeyond(TOO_LARGE_ALONE, row, meter, meaning);
            case ACTIVE_POWER, REACTIVE_POWER -> !isBeyond(TOO_LARGE_ALONE, row, meter, meaning);
            default -> true;
        };
    }

    /** Returns the units open to meters of one quantity and stated unit, the stated one first. */
    List<Interpretation> units(int[] kind) {
        // A bus with no base voltage has the fewest.
        int narrowest = Arrays.stream(kind)
                .filter(meter -> !(sheet.grid()
                                .buses()
                                .get(sheet.layout.site(meter).bus())
                                .baseKv()
                        > 0))
                .findFirst()
                .orElse(kind[0]);
        return Interpretation.units(sheet.meters.get(narrowest), sheet.grid());
    }

    /** Returns the readings' size over the nominal one, or 1 where noise could account for the difference. */
    double ratio(int row, int[] kind, Interpretation unit) {
        int[] read = Arrays.stream(kind)
                .filter(meter -> !Double.isNaN(sheet.value(row, meter, unit)))
                .toArray();
        double size = Nominal.size(Arrays.stream(read).mapToDouble(meter -> sheet.value(row, meter, unit)));
        double least = Nominal.size(Arrays.stream(read).mapToDouble(nominal::value));
        double noise = Nominal.size(Arrays.stream(read).mapToDouble(meter -> sheet.sigma(meter, unit)));
        double most = Math.max(Math.hypot(least, noise), nominal.typical() / ORDINARY);
        if (nominal.typical() == 0 || read.length == 0) {
            return 1;
        }
        return size > most ? size / most : size < least ? size / least : 1;
    }

    /** Returns whether nearly all active powers that have a clear direction go against the nominal one. */
    boolean areOpposed(int row, int[] powers, Interpretation[] meanings) {
        double[] products = Arrays.stream(powers)
                .filter(meter ->
                        Math.abs(nominal.value(meter)) > nominal.typical() / 10 && isClear(row, meter, meanings))
                .mapToDouble(meter -> nominal.value(meter) * sheet.value(row, meter, meanings[meter]))
                .toArray();
        return products.length >= MIN_DIRECTED
                && Arrays.stream(products).filter(product -> product < 0).count() >= MAX_OPPOSED * products.length;
    }

    boolean isOpposed(int row, int meter, Interpretation meaning) {
        return sheet.layout.quantity(meter) == Quantity.ACTIVE_POWER
                && nominal.value(meter) * sheet.value(row, meter, meaning) < 0;
    }

    /** Returns whether a reading is far enough from zero to have a sign. */
    boolean isClear(int row, int meter, Interpretation[] meanings) {
        return Math.abs(sheet.value(row, meter, meanings[meter])) > 3 * sheet.sigma(meter, meanings[meter]);
    }

    /** Returns whether an angle is more than radians wrap to, and no more than degrees do. */
    boolean looksLikeDegrees(int row, int meter) {
        Meter device = sheet.meters.get(meter);
        double size = Math.abs(sheet.value(row, meter, Interpretation.stated(device)));
        return device.unit() != Unit.DEG && size > FULL_TURN && size <= 360;
    }

    /** Returns the unit of a column that no other checks, if it is absurd in every row as stated and not in that one. */
    Optional<Interpretation> ofUnchecked(int meter) {
        Meter device = sheet.meters.get(meter);
        if (device.quantity().isAngle()) {
            return Optional.of(Interpretation.of(Unit.DEG))
                    .filter(degrees -> sheet.rowsOf(meter).allMatch(row -> looksLikeDegrees(row, meter)));
        }
        double expected = Math.abs(nominal.value(meter));
        double absurd = TOO_LARGE_ALONE * Math.max(Math.max(expected, device.sigma()), nominal.typical() / ORDINARY);
        Interpretation stated = Interpretation.stated(device);
        if (expected == 0 || sheet.rowsOf(meter).anyMatch(row -> Math.abs(sheet.value(row, meter, stated)) < absurd)) {
            return Optional.empty();
        }
        return Interpretation.units(device, sheet.grid()).stream()
                .filter(unit -> sheet.rowsOf(meter)
                        .mapToDouble(row -> Math.abs(sheet.value(row, meter, unit)) / expected)
                        .allMatch(ratio -> ratio < ORDINARY && ratio > 1 / ORDINARY))
                .findFirst();
    }
}
