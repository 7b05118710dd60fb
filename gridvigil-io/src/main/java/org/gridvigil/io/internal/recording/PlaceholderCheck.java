package org.gridvigil.io.internal.recording;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.gridvigil.io.internal.table.RowValues;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/**
 * Warns of numbers that systems write where they have no reading, such as −9999. They are still used as readings, because
 * only the user knows what they mean, and an attacker could send them too. Not thread-safe.
 */
final class PlaceholderCheck {
    /** No placeholder is smaller, so the reader need not ask about most numbers. */
    static final double MIN_SIZE = 999;

    /** Runs of nines, and the ends of the ranges of 16-bit and 32-bit integers, in ascending order. Either sign counts. */
    private static final double[] USUAL = {
        999,
        999.9,
        999.99,
        9999,
        9999.9,
        9999.99,
        32_767,
        32_768,
        65_535,
        99_999,
        99_999.9,
        99_999.99,
        999_999,
        9_999_999,
        99_999_999,
        999_999_999,
        2_147_483_647,
        2_147_483_648.0,
        4_294_967_295.0
    };

    /** In the column's unit. Nothing on a grid is this large, even in watts. 1e30 and the largest float are larger. */
    private static final double MAX_REAL = 1e15;

    /** A share of a number. A true flow can pass through 999 MW, but it comes there from nearby. */
    private static final double MIN_JUMP = 0.5;

    /** Per unit. With no reading before it to compare, only a number above this cannot be true: 5,000 MW on the usual base. */
    private static final double MAX_PLAUSIBLE = 50;

    /** Warnings. A system has one or two placeholders, and a meter that sends wild numbers must not flood the log. */
    private static final int MAX_WARNINGS = 3;

    private final Consumer<String> warnings;
    private final Set<Double> warned = new HashSet<>();

    PlaceholderCheck(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /**
     * Takes a number that is at least {@link #MIN_SIZE}.
     *
     * @param value as it is in its column
     * @param reading the same per unit
     * @param last the meter's reading in the row before, or NaN
     */
    void check(RowValues row, int column, double value, double reading, double last) {
        boolean outOfPlace =
                Math.abs(reading - last) > MIN_JUMP * Math.abs(reading) || Math.abs(reading) > MAX_PLAUSIBLE;
        if (outOfPlace && (Math.abs(value) >= MAX_REAL || Arrays.binarySearch(USUAL, Math.abs(value)) >= 0)) {
            warn(row, column, value);
        }
    }

    private void warn(RowValues row, int column, double value) {
        if (warned.size() < MAX_WARNINGS && warned.add(value)) {
            warnings.accept(row.place(column) + ": " + Text.quote(row.text(column))
                    + " is used as a reading, but looks like a placeholder for a missing one. If it is, name it in "
                    + Setting.MISSING_VALUES + ".");
        }
    }
}
