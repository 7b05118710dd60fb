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

/** The first rows of a recording, up to the first switching of a branch, and their values under any interpretation. */
final class SampleRows {
    /**
     * The most meters for which the slower, more thorough searches are run. With so few meters, a few wrong ones can
     * distort the whole fit, and the searches cost little.
     */
    static final int MAX_SMALL_GRID_METERS = 500;

    /** A voltage above this cannot be in per unit, so it must be in volts or kilovolts. */
    private static final double MAX_PER_UNIT_VOLTAGE = 2;

    /** No grid runs at this many volts, so a larger reading is no voltage in any unit. */
    private static final double MAX_VOLTS = 2e6;

    /** The noise assumed to be typical of a voltage (per unit) or an angle (radians), for judging a stated σ. */
    private static final double TYPICAL_SIGMA = 0.003;

    /** The noise assumed to be typical of a power or a current, as a share of the grid's typical flow. */
    private static final double TYPICAL_POWER_NOISE_SHARE = 0.02;

    /**
     * A σ is converted to another unit only if the units differ by this factor. Real noise levels vary too much to
     * judge less.
     */
    private static final double MIN_SIGMA_RESCALE_FACTOR = 5;

    /**
     * The least σ, in radians, with which a current's angle is fitted. With its true, much smaller σ the fit would
     * follow that angle exactly, and an error in it would leave no residual.
     */
    private static final double MIN_CURRENT_ANGLE_SIGMA = 0.05;

    /** A σ that is this many times below the median of its quantity is replaced by that median. */
    private static final double MAX_SIGMA_SPREAD = 10;

    final Layout layout;
    final List<Meter> meters;
    final NominalReadings nominal;

    private final MeasurementModel topology;
    private final List<double[]> rows = new ArrayList<>();
    private final List<Integer> voltagesWithoutBase;

    SampleRows(Setup setup, List<double[]> given) {
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        meters = setup.meters();
        nominal = NominalReadings.of(setup);
        topology = layout.newModel();
        StatusInputs statuses = new StatusInputs(layout.newModel());
        for (double[] row : given) {
            statuses.switched().clear();
            statuses.apply(row);
            if (rows.isEmpty()) {
                new StatusInputs(topology).apply(row);
            } else if (!statuses.switched().isEmpty()) {
                break;
            }
            double[] kept = new double[meters.size()];
            Arrays.setAll(kept, meter -> layout.isModelled(meter) ? Interval.bounded(row[meter]) : Double.NaN);
            if (!Arrays.stream(kept).allMatch(Double::isNaN)) {
                rows.add(kept);
            }
        }
        voltagesWithoutBase = Arrays.stream(columns(meter -> meter.quantity() == Quantity.VOLTAGE
                        && !(grid().buses().get(meter.site().bus()).baseKv() > 0)))
                .filter(meter -> rowsOf(meter)
                        .allMatch(
                                row -> rows.get(row)[meter] > MAX_PER_UNIT_VOLTAGE && rows.get(row)[meter] < MAX_VOLTS))
                .boxed()
                .toList();
        voltagesWithoutBase.forEach(meter -> rows.forEach(row -> row[meter] = Double.NaN));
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

    /** Returns the meters that pass a filter and have at least one reading. */
    int[] columns(Predicate<Meter> filter) {
        return IntStream.range(0, meters.size())
                .filter(meter -> filter.test(meters.get(meter)) && hasReading(meter))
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
    List<Integer> voltagesWithoutBase() {
        return voltagesWithoutBase;
    }

    MeasurementModel newModel() {
        MeasurementModel model = layout.newModel();
        model.setClosed(topology::isClosed);
        return model;
    }

    Interpretation[] stated() {
        return meters.stream().map(Interpretation::stated).toArray(Interpretation[]::new);
    }

    double value(int row, int meter, Interpretation interpretation) {
        return interpretation.factor(meters.get(meter), grid()) * rows.get(row)[meter]
                + (interpretation.halfTurn() ? Math.PI : 0);
    }

    double[] values(int row, Interpretation[] interpretations) {
        double[] values = new double[interpretations.length];
        Arrays.setAll(values, meter -> value(row, meter, interpretations[meter]));
        return values;
    }

    /**
     * Returns a meter's σ, per unit, under an interpretation. A user who states a wrong unit may have given σ in that
     * unit or in the column's true one. The choice that is nearer to typical noise is taken.
     */
    double sigma(int meter, Interpretation interpretation) {
        Meter meterSpec = meters.get(meter);
        double factor = Math.abs(interpretation.factor(meterSpec, grid()));
        if (factor < MIN_SIGMA_RESCALE_FACTOR && factor > 1 / MIN_SIGMA_RESCALE_FACTOR) {
            return meterSpec.sigma();
        }
        double usual = scalesWithLoad(meterSpec) && nominal.typical() > 0
                ? TYPICAL_POWER_NOISE_SHARE * nominal.typical()
                : TYPICAL_SIGMA;
        double ratio = meterSpec.sigma() / usual;
        return Math.abs(Math.log(factor * ratio)) < Math.abs(Math.log(ratio))
                ? factor * meterSpec.sigma()
                : meterSpec.sigma();
    }

    /**
     * Returns the σ to fit each meter with. A σ far below the others of its quantity is raised, because it may be in a
     * wrong unit too, and its meter would dominate the fit.
     */
    double[] sigmas(Interpretation[] interpretations) {
        double[] sigmas = new double[interpretations.length];
        Arrays.setAll(sigmas, meter -> sigma(meter, interpretations[meter]));
        for (Quantity quantity : Quantity.values()) {
            int[] group = columns(meter -> meter.quantity() == quantity);
            double median = NominalReadings.quantile(Arrays.stream(group).mapToDouble(meter -> sigmas[meter]), 0.5);
            for (int meter : group) {
                sigmas[meter] = sigmas[meter] < median / MAX_SIGMA_SPREAD ? median : sigmas[meter];
                if (quantity == Quantity.CURRENT_ANGLE) {
                    sigmas[meter] = Math.max(sigmas[meter], MIN_CURRENT_ANGLE_SIGMA);
                }
            }
        }
        return sigmas;
    }

    /** Returns whether a meter's readings grow with the load. */
    static boolean scalesWithLoad(Meter meter) {
        return meter.quantity() == Quantity.ACTIVE_POWER
                || meter.quantity() == Quantity.REACTIVE_POWER
                || meter.quantity() == Quantity.CURRENT;
    }
}
