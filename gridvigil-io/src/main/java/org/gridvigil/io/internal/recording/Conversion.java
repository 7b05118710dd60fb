package org.gridvigil.io.internal.recording;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.io.internal.table.RowValues;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Quantity;

/** Converts the cells of a row to readings, per unit and in radians. Not thread-safe. */
public final class Conversion {
    private final int[] positions;
    private final double[] factors;
    private final boolean[] isStatus;
    private final Consumer<String> warnings;
    private final double[] readings;
    private final PlaceholderCheck placeholders;
    private boolean warnedOfStatus;

    public Conversion(Columns columns, Consumer<String> warnings) {
        this.warnings = warnings;
        placeholders = new PlaceholderCheck(warnings);
        List<Channel> channels = columns.channels();
        positions = columns.positions();
        factors = channels.stream().mapToDouble(Channel::perUnit).toArray();
        readings = new double[positions.length];
        Arrays.fill(readings, Double.NaN);
        isStatus = new boolean[positions.length];
        for (int meter = 0; meter < positions.length; meter++) {
            isStatus[meter] = channels.get(meter).meter().quantity() == Quantity.STATUS;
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
        double reading = value * factors[meter];
        if (Math.abs(value) >= PlaceholderCheck.MIN_SIZE) {
            placeholders.check(row, positions[meter], value, reading, readings[meter]);
        }
        return reading;
    }

    /**
     * Reads a breaker's status. A value outside 0 to 1 counts as missing and gives a warning, because it may be a
     * double-point status (1 open, 2 closed), whose two values would both be read as closed.
     */
    private double status(RowValues row, int meter) {
        int column = positions[meter];
        double status = row.status(column) * (row.isWords(column) ? 1 : factors[meter]);
        boolean outOfRange = status < 0 || status > 1;
        if (outOfRange && !warnedOfStatus) {
            warnedOfStatus = true;
            warnings.accept(
                    row.place(column) + ": a status is 1 for closed or 0 for open, so " + Text.quote(row.text(column))
                            + " and its like count as missing. If 1 means open in this file, recode the column.");
        }
        return outOfRange ? Double.NaN : status;
    }
}
