package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.StatusInputs;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** The first rows of a recording, as far as no branch switches in them, and their values under any meaning. */
final class Sheet {
    /** Up to this many meters, a few wrong ones can sway the whole, and thorough searches cost little. */
    static final int SMALL = 500;

    /** No voltage is this many per unit. */
    private static final double NO_VOLTAGE = 2;
    /** Nor this many volts. */
    private static final double MAX_VOLTS = 2e6;
    /** The noise that meters usually have: of a voltage or an angle, and as a share of a typical power. */
    private static final double USUAL_SIGMA = 0.003;

    private static final double USUAL_SHARE = 0.02;
    /** A sigma is never taken to be in a unit that differs from the stated one by less than this factor. */
    private static final double PLAINLY_ANOTHER = 5;

    /** A current's angle, taken as exact as it is, would turn the state its own way and so hide any error. */
    private static final double MIN_CURRENT_ANGLE_SIGMA = 0.05;

    final Layout layout;
    final List<Meter> meters;
    final Nominal nominal;

    private final MeasurementModel switched;
    private final List<double[]> rows = new ArrayList<>();
    private final List<Integer> withoutBase;

    Sheet(Setup setup, List<double[]> given) {
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        meters = setup.meters();
        nominal = Nominal.of(setup);
        switched = layout.newModel();
        StatusInputs statuses = new StatusInputs(layout.newModel());
        for (double[] row : given) {
            statuses.switched().clear();
            statuses.apply(row);
            if (rows.isEmpty()) {
                new StatusInputs(switched).apply(row);
            } else if (!statuses.switched().isEmpty()) {
                break;
            }
            double[] kept = new double[meters.size()];
            Arrays.setAll(kept, meter -> layout.isModelled(meter) ? Interval.bounded(row[meter]) : Double.NaN);
            if (!Arrays.stream(kept).allMatch(Double::isNaN)) {
                rows.add(kept);
            }
        }
        withoutBase = Arrays.stream(columns(meter -> meter.quantity() == Quantity.VOLTAGE
                        && !(grid().buses().get(meter.site().bus()).baseKv() > 0)))
                .filter(meter -> rowsOf(meter)
                        .allMatch(row -> rows.get(row)[meter] > NO_VOLTAGE && rows.get(row)[meter] < MAX_VOLTS))
                .boxed()
                .toList();
        withoutBase.forEach(meter -> rows.forEach(row -> row[meter] = Double.NaN));
    }

    Grid grid() {
        return layout.grid();
    }

    int rows() {
        return rows.size();
    }

    /** Returns the rows in which a meter has a reading. */
    IntStream rowsOf(int meter) {
        return IntStream.range(0, rows.size()).filter(row -> !Double.isNaN(rows.get(row)[meter]));
    }

    /** Returns the meters of some sort that have any reading. */
    int[] columns(Predicate<Meter> sort) {
        return IntStream.range(0, meters.size())
                .filter(meter -> sort.test(meters.get(meter)) && hasReading(meter))
                .toArray();
    }

    private boolean hasReading(int meter) {
        for (double[] row : rows) {
            if (!Double.isNaN(row[meter])) {
                return true;
            }
        }
        return false;
    }

    /** Returns the voltages that cannot be per unit, at buses with no base voltage. Their readings are left out. */
    List<Integer> withoutBase() {
        return withoutBase;
    }

    MeasurementModel newModel() {
        MeasurementModel model = layout.newModel();
        model.setClosed(switched::isClosed);
        return model;
    }

    Interpretation[] stated() {
        return meters.stream().map(Interpretation::stated).toArray(Interpretation[]::new);
    }

    double value(int row, int meter, Interpretation meaning) {
        return meaning.factor(meters.get(meter), grid()) * rows.get(row)[meter] + (meaning.halfTurn() ? Math.PI : 0);
    }

    double[] values(int row, Interpretation[] meanings) {
        double[] values = new double[meanings.length];
        Arrays.setAll(values, meter -> value(row, meter, meanings[meter]));
        return values;
    }

    /**
     * Returns a meter's noise under a meaning. Whoever states a wrong unit may have given the sigma in that one or in
     * the column's true one, so the more usual of the two holds.
     */
    double sigma(int meter, Interpretation meaning) {
        Meter device = meters.get(meter);
        double factor = Math.abs(meaning.factor(device, grid()));
        if (factor < PLAINLY_ANOTHER && factor > 1 / PLAINLY_ANOTHER) {
            return device.sigma();
        }
        double usual = hasSize(device) && nominal.typical() > 0 ? USUAL_SHARE * nominal.typical() : USUAL_SIGMA;
        double ratio = device.sigma() / usual;
        return Math.abs(Math.log(factor * ratio)) < Math.abs(Math.log(ratio))
                ? factor * device.sigma()
                : device.sigma();
    }

    /** Returns the sigmas to fit with. One far below its quantity's may be in a wrong unit too, and would bend the fit. */
    double[] sigmas(Interpretation[] meanings) {
        double[] sigmas = new double[meanings.length];
        Arrays.setAll(sigmas, meter -> sigma(meter, meanings[meter]));
        for (Quantity quantity : Quantity.values()) {
            int[] kind = columns(meter -> meter.quantity() == quantity);
            double median = Nominal.quantile(Arrays.stream(kind).mapToDouble(meter -> sigmas[meter]), 0.5);
            for (int meter : kind) {
                sigmas[meter] = sigmas[meter] < median / 10 ? median : sigmas[meter];
                if (quantity == Quantity.CURRENT_ANGLE) {
                    sigmas[meter] = Math.max(sigmas[meter], MIN_CURRENT_ANGLE_SIGMA);
                }
            }
        }
        return sigmas;
    }

    /** Returns whether a meter's readings grow with the load. */
    static boolean hasSize(Meter meter) {
        return meter.quantity() == Quantity.ACTIVE_POWER
                || meter.quantity() == Quantity.REACTIVE_POWER
                || meter.quantity() == Quantity.CURRENT;
    }
}
