package org.gridvigil.internal.sparse;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a finished fit would become if a few rows kept only a share ε of their weight, found without a new factor.
 *
 * <p>By Woodbury's identity the state moves by Δ = G⁻¹Hᵀc, where S c = b and S = ((1 − ε) W)⁻¹ − H G⁻¹Hᵀ on those rows.
 * Rows that are far apart are only weakly coupled in S, so conjugate gradients need only a few solves however many there are.
 */
public final class Reweighting {
    /** Conjugate gradients stop when the squared residual norm has fallen to this share of its first value. */
    private static final double TOLERANCE = 1e-10;

    private final GainMatrix gain;
    private final int[] rows;
    private final double share;
    private final double[] move;
    private final double decrease;

    /**
     * Lowers the weights of those of the rows that have any.
     *
     * @param residuals the residuals of the finished fit
     * @param newResiduals gives a row's new reading less its fitted value, which is its residual if the reading stays
     */
    public Reweighting(
            GainMatrix gain, IntStream lowered, double share, double[] residuals, IntToDoubleFunction newResiduals) {
        this.gain = gain;
        this.share = share;
        rows = lowered.distinct().filter(row -> gain.weight(row) != 0).toArray();
        move = new double[gain.rows.columns()];
        // b = (ε · pull − r) / (1 − ε)
        decrease = solve(Arrays.stream(rows)
                .mapToDouble(row -> (share * newResiduals.applyAsDouble(row) - residuals[row]) / (1 - share))
                .toArray());
    }

    /** Adds Δ to the move, overwrites b with what is left of it, and returns bᵀS⁻¹b. */
    private double solve(double[] remainder) {
        double[] direction = precondition(remainder);
        double size = Vectors.dot(remainder, direction);
        double goal = TOLERANCE * size;
        double quadraticForm = 0;
        for (int iteration = 0; iteration < 3 * rows.length && size > goal; iteration++) {
            double[] step = new double[move.length];
            for (int index = 0; index < rows.length; index++) {
                gain.rows.addRow(gain.jacobian, rows[index], direction[index], step);
            }
            gain.solve(step);
            double[] image = new double[rows.length];
            Arrays.setAll(
                    image,
                    index -> direction[index] * lostVariance(rows[index])
                            - gain.rows.dot(gain.jacobian, rows[index], step));
            double length = size / Vectors.dot(direction, image);
            quadraticForm += length * size;
            Vectors.addScaled(move, length, step);
            Vectors.addScaled(remainder, -length, image);
            double[] next = precondition(remainder);
            double nextSize = Vectors.dot(remainder, next);
            for (int index = 0; index < rows.length; index++) {
                direction[index] = next[index] + nextSize / size * direction[index];
            }
            size = nextSize;
        }
        return quadraticForm;
    }

    private double lostVariance(int row) {
        return 1 / ((1 - share) * gain.weight(row));
    }

    /** Divides by the diagonal of S. */
    private double[] precondition(double[] vector) {
        double[] result = new double[rows.length];
        Arrays.setAll(
                result,
                index -> vector[index]
                        * gain.weight(rows[index])
                        / (share / (1 - share) + gain.redundancy(rows[index])));
        return result;
    }

    /** Returns Δ. */
    public double[] move() {
        return move;
    }

    /** Returns by how much the sum of squares falls, if the readings stay. */
    public double decrease() {
        return decrease;
    }
}
