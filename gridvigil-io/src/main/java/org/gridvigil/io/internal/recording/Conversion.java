package org.gridvigil.io.internal.recording;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.io.internal.table.RowValues;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Quantity;

/** Converts the cells of a row to readings, per unit and in radians. Not thread-safe. */
public final class Conversion {
    /** No tap changer halves or doubles a voltage. */
    private static final double MAX_RATIO = 2;

    /** Per unit. On the usual base it is 2,000 MVAr, which is more than any bus has. */
    private static final double MAX_SHUNT = 20;

    private final int[] positions;
    private final double[] factors;
    private final double[] offsets;
    private final boolean[] isStatus;
    private final List<Channel> channels;

    /** Whether a meter is a position that has had no reading yet. */
    private final boolean[] unchecked;

    private final Consumer<String> warnings;
    private final double[] readings;
    private final PlaceholderCheck placeholders;
    private boolean warnedOfStatus;
    private boolean warnedOfPosition;

    public Conversion(Columns columns, Consumer<String> warnings) {
        this.warnings = warnings;
        placeholders = new PlaceholderCheck(warnings);
        channels = columns.channels();
        positions = columns.positions();
        factors = channels.stream().mapToDouble(Channel::perUnit).toArray();
        offsets = channels.stream().mapToDouble(channel -> channel.toReading(0)).toArray();
        unchecked = new boolean[positions.length];
        readings = new double[positions.length];
        Arrays.fill(readings, Double.NaN);
        isStatus = new boolean[positions.length];
        for (int meter = 0; meter < positions.length; meter++) {
            isStatus[meter] = channels.get(meter).meter().quantity() == Quantity.STATUS;
            unchecked[meter] = channels.get(meter).meter().quantity().control().isPresent();
        }
    }

    /** Returns the readings in the order of the channels. The array is reused for the next row. */
    public double[] read(RowValues row) {
        for (int meter = 0; meter < positions.length; meter++) {
            double reading = isStatus[meter] ? status(row, meter) : number(row, meter);
            readings[meter] = Double.isInfinite(reading) ? Math.copySign(Double.MAX_VALUE, reading) : reading;
        }
        return readings;
    }

    private double number(RowValues row, int meter) {
        double value = row.number(positions[meter]);
        double scaled = value * factors[meter];
        // Adding 0 would turn -0 into 0, and a store knows its recording by the bits of the readings.
        double reading = offsets[meter] == 0 ? scaled : scaled + offsets[meter];
        if (Math.abs(value) >= PlaceholderCheck.MIN_SIZE) {
            placeholders.check(row, positions[meter], value, reading, readings[meter]);
        }
        if (unchecked[meter] && !Double.isNaN(reading)) {
            checkPosition(row, meter, reading);
        }
        return reading;
    }

    /** A control centre mostly sends the number of a step. Read as a ratio, that would look like an attack. */
    private void checkPosition(RowValues row, int meter, double reading) {
        Quantity quantity = channels.get(meter).meter().quantity();
        unchecked[meter] = false;
        boolean possible = switch (quantity) {
            case TAP -> reading > 1 / MAX_RATIO && reading < MAX_RATIO;
            case SHIFT -> Math.abs(reading) <= 2 * Math.PI;
            default -> Math.abs(reading) < MAX_SHUNT;
        };
        if (!possible && !warnedOfPosition) {
            warnedOfPosition = true;
            warnings.accept(row.place(positions[meter]) + ": " + Text.quote(row.text(positions[meter]))
                    + " is no likely value of a " + quantity.symbol() + " meter. Check its unit in the meter file."
                    + " If it is the number of a step, give the scale and the offset that convert it.");
        }
    }

    /**
     * Reads a breaker's status. A value outside 0 to 1 counts as missing and gives a warning, because it may be a
     * double-point status (1 open, 2 closed), whose two values would both be read as closed.
     */
    private double status(RowValues row, int meter) {
        int column = positions[meter];
        double status = row.isWords(column) ? row.status(column) : row.status(column) * factors[meter] + offsets[meter];
        boolean outOfRange = status < 0 || status > 1;
        if (outOfRange && !warnedOfStatus) {
            warnedOfStatus = true;
            warnings.accept(
                    row.place(column) + ": a status is 1 for closed or 0 for open, so " + Text.quote(row.text(column))
                            + " and its like count as missing. If 1 means open in this file, recode the column, or give it a scale and an offset in a meter file.");
        }
        return outOfRange ? Double.NaN : status;
    }
}
