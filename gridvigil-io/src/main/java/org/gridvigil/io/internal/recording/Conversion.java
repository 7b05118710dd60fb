package org.gridvigil.io.internal.recording;

import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.io.internal.table.RowValues;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Quantity;

/** Brings the cells of a row to its meters' readings, per unit and in radians. Not thread-safe. */
public final class Conversion {
    private final int[] positions;
    private final double[] factors;
    private final boolean[] isStatus;
    private final Consumer<String> warnings;
    private final double[] readings;
    private boolean warnedOfStatus;

    public Conversion(Columns columns, Consumer<String> warnings) {
        this.warnings = warnings;
        List<Channel> channels = columns.channels();
        positions = columns.positions();
        factors = channels.stream().mapToDouble(Channel::perUnit).toArray();
        readings = new double[positions.length];
        isStatus = new boolean[positions.length];
        for (int meter = 0; meter < positions.length; meter++) {
            isStatus[meter] = channels.get(meter).meter().quantity() == Quantity.STATUS;
        }
    }

    /** Returns the readings in the order of the channels, in an array that is then used again. */
    public double[] read(RowValues row) {
        for (int meter = 0; meter < positions.length; meter++) {
            double reading = isStatus[meter] ? status(row, meter) : row.number(positions[meter]) * factors[meter];
            readings[meter] = Double.isInfinite(reading) ? Math.copySign(Double.MAX_VALUE, reading) : reading;
        }
        return readings;
    }

    /** A double-point status has 1 for open and 2 for closed, and both would pass for closed. */
    private double status(RowValues row, int meter) {
        int column = positions[meter];
        double status = row.status(column) * (row.isWords(column) ? 1 : factors[meter]);
        boolean strange = status < 0 || status > 1;
        if (strange && !warnedOfStatus) {
            warnedOfStatus = true;
            warnings.accept(
                    row.place(column) + ": a status is 1 for closed or 0 for open, so " + Text.quote(row.text(column))
                            + " and its like count as missing. If 1 means open in this file, recode the column.");
        }
        return strange ? Double.NaN : status;
    }
}
