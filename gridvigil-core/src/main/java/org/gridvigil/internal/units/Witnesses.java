package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the other columns say of each one's possible meanings, over all the rows. Not thread-safe. */
final class Witnesses {
    /** Three quarters of squared standard normal values are below this. */
    private static final double THIRD_QUARTILE = 1.323;

    private static final double ROW_SIGMAS = 4;
    private static final double MEAN_SIGMAS = 3.8;
    /** What a rough grid model may be off by, as a share of a reading, or for an angle of so many radians. */
    private static final double MIN_SHARE = 0.02;

    private static final double MAX_SHARE = 0.15;
    private static final double ANGLE_SIZE = 0.3;

    private final Sheet sheet;
    private final Interpretation[] meanings;
    private final List<Linearised> rows = new ArrayList<>();
    private double noise = 1;

    Witnesses(Sheet sheet, RobustFit fits, Interpretation[] meanings) {
        this.sheet = sheet;
        this.meanings = meanings.clone();
        double[] sigmas = sheet.sigmas(meanings);
        double[] state = sheet.layout.fileState();
        for (int row = 0; row < sheet.rows(); row++) {
            state = fits.of(row, meanings, state).state();
            rows.add(new Linearised(sheet, sheet.values(row, meanings), sigmas, state));
        }
    }

    Interpretation[] meanings() {
        return meanings.clone();
    }

    Interpretation meaning(int meter) {
        return meanings[meter];
    }

    void set(int meter, Interpretation meaning) {
        meanings[meter] = meaning;
        tested(meter).forEach(row -> rows.get(row).set(meter, sheet.value(row, meter, meaning)));
    }

    /** From now on allows for residuals that are larger all over than the sigmas say. */
    void allowForNoise() {
        noise = Math.max(1, Nominal.size(rows.stream().flatMapToDouble(Linearised::squares)) / THIRD_QUARTILE);
    }

    /** Returns the rows in which other meters check this one. */
    IntStream tested(int meter) {
        return IntStream.range(0, rows.size()).filter(row -> rows.get(row).isTested(meter));
    }

    /** Returns whether a meter is part of some row's fit, and no other checks it in any. */
    boolean isUnchecked(int meter) {
        return rows.stream().anyMatch(row -> row.isUsed(meter))
                && tested(meter).findAny().isEmpty();
    }

    /** Returns the sum of a meter's squared standardised residuals. */
    double squares(int meter) {
        double sum = 0;
        for (Linearised row : rows) {
            sum += row.square(meter);
        }
        return sum / noise;
    }

    /** Returns the χ² of all the rows. */
    double misfit() {
        return rows.stream().mapToDouble(Linearised::misfit).sum();
    }

    /** Returns the noise that a meter was fitted with. */
    double sigma(int row, int meter) {
        return Math.sqrt(rows.get(row).variance(meter));
    }

    double residual(int row, int meter) {
        return rows.get(row).residual(meter);
    }

    /** Returns the squared distance of a meaning's value from what the others expect, in standard deviations. */
    double square(int row, int meter, Interpretation meaning) {
        return Math.pow(miss(row, meter, meaning), 2) / variance(row, meter, meaning);
    }

    /** Returns −2 ln of a meaning's likelihood, but for a constant. */
    double cost(int meter, Interpretation meaning) {
        return tested(meter)
                .mapToDouble(row -> square(row, meter, meaning) + Math.log(variance(row, meter, meaning)))
                .sum();
    }

    /** Returns the same for a true value of zero, which any factor that is small enough would explain. */
    double costOfZero(int meter, Interpretation meaning) {
        return tested(meter)
                .mapToDouble(row -> Math.pow(rows.get(row).miss(meter, 0), 2) / variance(row, meter, meaning)
                        + Math.log(variance(row, meter, meaning)))
                .sum();
    }

    /** Returns whether a meaning's values are what the others expect, in each row and on average. */
    boolean agrees(int meter, Interpretation meaning) {
        int[] tested = tested(meter).toArray();
        double sum = 0;
        double allowed = 0;
        for (int row : tested) {
            double miss = miss(row, meter, meaning);
            double deviation = Math.sqrt(variance(row, meter, meaning) / noise);
            double size =
                    sheet.layout.quantity(meter).isAngle() ? ANGLE_SIZE : Math.abs(sheet.value(row, meter, meaning));
            // Larger residuals all over may also be another fault's smear, so they excuse only so much.
            double rough = Math.max(
                    MIN_SHARE * size, Math.min(MAX_SHARE * size, ROW_SIGMAS * deviation * Math.sqrt(noise - 1)));
            if (!(Math.abs(miss) <= Math.max(ROW_SIGMAS * deviation, rough))) {
                return false;
            }
            sum += miss;
            allowed += Math.max(MEAN_SIGMAS * deviation / Math.sqrt(tested.length), rough);
        }
        return Math.abs(sum) <= allowed;
    }

    private double miss(int row, int meter, Interpretation meaning) {
        return rows.get(row).miss(meter, sheet.value(row, meter, meaning));
    }

    private double variance(int row, int meter, Interpretation meaning) {
        double own = Math.pow(sheet.sigma(meter, meaning), 2);
        double stated = Math.pow(sheet.sigma(meter, Interpretation.stated(sheet.meters.get(meter))), 2);
        Linearised fit = rows.get(row);
        // The fit's own variance has been widened where the stated one is not to be trusted.
        return noise * (fit.doubt(meter) + (own < stated ? own : Math.max(own, fit.variance(meter))));
    }
}
