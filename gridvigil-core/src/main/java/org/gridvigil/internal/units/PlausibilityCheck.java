package org.gridvigil.internal.units;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;

/** Compares the size and sign of readings with the grid file's nominal values. It needs no fit. Immutable. */
final class PlausibilityCheck {
    /** Readings within this factor of the nominal ones, up or down, can be explained by a change of load. */
    static final double MAX_LOAD_RATIO = 4;

    /**
     * A group that reads this many times its nominal size is more than load explains, so another unit is looked for.
     */
    private static final double OVERSIZED_RATIO = 6;

    /** The same for a group that reads too little. The factor is larger, because a grid can be very lightly loaded. */
    private static final double UNDERSIZED_RATIO = 15;

    /** The largest plausible ratio of one reading to its nominal size. One flow varies much more than a whole group. */
    private static final double MAX_SINGLE_COLUMN_RATIO = 20;

    /** A bus in normal operation is within this factor of 1 per unit. A proposed unit must bring a voltage so close. */
    private static final double NORMAL_VOLTAGE_RATIO = 1.15;

    /** A voltage within this factor of 1 per unit may be real. It is below √3, the smallest mistake of unit. */
    private static final double MAX_VOLTAGE_RATIO = 1.4;

    /** The largest wrapped angle in radians: a full turn, and a margin for noise. */
    private static final double MAX_RADIANS = 2 * Math.PI + 0.1;

    /** The fewest powers from which a group's sign is judged. Fewer could all have reversed with the dispatch. */
    private static final int MIN_SIGNED_POWERS = 4;

    /**
     * The share of powers that must oppose the nominal flow for a group to count as reversed. Some flows do reverse.
     */
    private static final double MIN_OPPOSED_SHARE = 0.85;

    private final SampleRows sample;
    private final NominalReadings nominal;

    PlausibilityCheck(SampleRows sample, NominalReadings nominal) {
        this.sample = sample;
        this.nominal = nominal;
    }

    /**
     * Returns the units that bring a voltage near 1 per unit in every row, the best first. The list is empty if the
     * stated unit gives a possible voltage in any row.
     */
    List<Interpretation> voltageUnits(int meter) {
        List<Interpretation> units = Interpretation.units(sample.meters.get(meter), sample.grid());
        if (sample.rowsOf(meter)
                .anyMatch(row -> voltageDeviation(row, meter, units.get(0)) < Math.log(MAX_VOLTAGE_RATIO))) {
            return List.of();
        }
        int first = sample.rowsOf(meter).findFirst().orElseThrow();
        return units.stream()
                .filter(unit -> sample.rowsOf(meter)
                        .allMatch(row -> voltageDeviation(row, meter, unit) < Math.log(NORMAL_VOLTAGE_RATIO)))
                .sorted(Comparator.comparingDouble(unit -> voltageDeviation(first, meter, unit)))
                .toList();
    }

    /** Returns |ln V|, where V is the voltage in per unit under an interpretation. */
    private double voltageDeviation(int row, int meter, Interpretation interpretation) {
        return Math.abs(Math.log(Math.max(0, sample.value(row, meter, interpretation))));
    }

    /** Returns the best unit for a group of powers or currents, if their size in the stated unit is implausible. */
    Optional<Interpretation> groupUnit(int row, int[] group) {
        List<Interpretation> units = units(group);
        double ratio = ratio(row, group, units.get(0));
        if (!(ratio > OVERSIZED_RATIO || (ratio > 0 && ratio < 1 / UNDERSIZED_RATIO))) {
            return Optional.empty();
        }
        return units.stream()
                .min(Comparator.comparingDouble(unit -> Math.abs(Math.log(ratio(row, group, unit)))))
                .filter(unit -> Math.abs(Math.log(ratio(row, group, unit))) < Math.log(UNDERSIZED_RATIO));
    }

    /** Returns the columns of a kind that are, each on its own, far larger than the grid file's load makes likely. */
    int[] oversized(int row, int[] group) {
        return Arrays.stream(group)
                .filter(meter -> isBeyond(OVERSIZED_RATIO, row, meter, Interpretation.stated(sample.meters.get(meter))))
                .toArray();
    }

    /** Returns how many columns are near their nominal value. Those whose nominal value is small are not counted. */
    long countNearNominal(int row, int[] group) {
        return Arrays.stream(group)
                .filter(meter -> {
                    double expected = Math.abs(nominal.value(meter));
                    double size = Math.abs(sample.value(row, meter, Interpretation.stated(sample.meters.get(meter))));
                    return expected > nominal.typical() / MAX_LOAD_RATIO
                            && size < 2 * expected
                            && size > expected / MAX_LOAD_RATIO;
                })
                .count();
    }

    private boolean isBeyond(double factor, int row, int meter, Interpretation interpretation) {
        double likely = Math.max(Math.abs(nominal.value(meter)), nominal.typical());
        return likely > 0 && Math.abs(sample.value(row, meter, interpretation)) > factor * likely;
    }

    /**
     * Returns whether an interpretation gives a value that a grid can have. Residuals do not show this, because a few
     * columns can agree with each other on impossible values.
     */
    boolean isPossible(int meter, Interpretation interpretation) {
        int row = sample.rowsOf(meter).findFirst().orElseThrow();
        return switch (sample.layout.quantity(meter)) {
            case VOLTAGE -> voltageDeviation(row, meter, interpretation) < Math.log(MAX_VOLTAGE_RATIO);
            case CURRENT ->
                sample.value(row, meter, interpretation) > 0
                        && !isBeyond(MAX_SINGLE_COLUMN_RATIO, row, meter, interpretation);
            case ACTIVE_POWER, REACTIVE_POWER -> !isBeyond(MAX_SINGLE_COLUMN_RATIO, row, meter, interpretation);
            default -> true;
        };
    }

    /** Returns the units open to meters of one quantity and stated unit, the stated one first. */
    List<Interpretation> units(int[] group) {
        // A bus with no base voltage allows the fewest units, so it decides for the group.
        int narrowest = Arrays.stream(group)
                .filter(meter -> !(sample.grid()
                                .buses()
                                .get(sample.layout.site(meter).bus())
                                .baseKv()
                        > 0))
                .findFirst()
                .orElse(group[0]);
        return Interpretation.units(sample.meters.get(narrowest), sample.grid());
    }

    /** Returns the readings' size over the nominal one, or 1 where noise could account for the difference. */
    double ratio(int row, int[] group, Interpretation unit) {
        int[] read = Arrays.stream(group)
                .filter(meter -> !Double.isNaN(sample.value(row, meter, unit)))
                .toArray();
        double size =
                NominalReadings.upperQuartile(Arrays.stream(read).mapToDouble(meter -> sample.value(row, meter, unit)));
        double lower = NominalReadings.upperQuartile(Arrays.stream(read).mapToDouble(nominal::value));
        double noise =
                NominalReadings.upperQuartile(Arrays.stream(read).mapToDouble(meter -> sample.sigma(meter, unit)));
        double upper = Math.max(Math.hypot(lower, noise), nominal.typical() / MAX_LOAD_RATIO);
        if (nominal.typical() == 0 || read.length == 0) {
            return 1;
        }
        return size > upper ? size / upper : size < lower ? size / lower : 1;
    }

    /** Returns whether nearly all active powers that have a clear direction go against the nominal one. */
    boolean areOpposed(int row, int[] powers, Interpretation[] interpretations) {
        double[] products = Arrays.stream(powers)
                .filter(meter -> Math.abs(nominal.value(meter)) > nominal.typical() / 10
                        && hasClearSign(row, meter, interpretations))
                .mapToDouble(meter -> nominal.value(meter) * sample.value(row, meter, interpretations[meter]))
                .toArray();
        return products.length >= MIN_SIGNED_POWERS
                && Arrays.stream(products).filter(product -> product < 0).count()
                        >= MIN_OPPOSED_SHARE * products.length;
    }

    boolean isOpposed(int row, int meter, Interpretation interpretation) {
        return sample.layout.quantity(meter) == Quantity.ACTIVE_POWER
                && nominal.value(meter) * sample.value(row, meter, interpretation) < 0;
    }

    /** Returns whether a reading is far enough from zero to have a sign. */
    boolean hasClearSign(int row, int meter, Interpretation[] interpretations) {
        return Math.abs(sample.value(row, meter, interpretations[meter]))
                > 3 * sample.sigma(meter, interpretations[meter]);
    }

    /** Returns whether an angle is too large for radians, and not too large for degrees. */
    boolean looksLikeDegrees(int row, int meter) {
        Meter meterSpec = sample.meters.get(meter);
        double size = Math.abs(sample.value(row, meter, Interpretation.stated(meterSpec)));
        return meterSpec.unit() != Unit.DEG && size > MAX_RADIANS && size <= 360;
    }

    /**
     * Returns a unit for a column that no other meter checks, judged by size alone. In every row the reading must be
     * implausible in the stated unit, and plausible in the one returned.
     */
    Optional<Interpretation> criticalMeterUnit(int meter) {
        Meter meterSpec = sample.meters.get(meter);
        if (meterSpec.quantity().isAngle()) {
            return Optional.of(Interpretation.of(Unit.DEG))
                    .filter(degrees -> sample.rowsOf(meter).allMatch(row -> looksLikeDegrees(row, meter)));
        }
        double expected = Math.abs(nominal.value(meter));
        double implausibleSize = MAX_SINGLE_COLUMN_RATIO
                * Math.max(Math.max(expected, meterSpec.sigma()), nominal.typical() / MAX_LOAD_RATIO);
        Interpretation stated = Interpretation.stated(meterSpec);
        if (expected == 0
                || sample.rowsOf(meter).anyMatch(row -> Math.abs(sample.value(row, meter, stated)) < implausibleSize)) {
            return Optional.empty();
        }
        return Interpretation.units(meterSpec, sample.grid()).stream()
                .filter(unit -> sample.rowsOf(meter)
                        .mapToDouble(row -> Math.abs(sample.value(row, meter, unit)) / expected)
                        .allMatch(ratio -> ratio < MAX_LOAD_RATIO && ratio > 1 / MAX_LOAD_RATIO))
                .findFirst();
    }
}
