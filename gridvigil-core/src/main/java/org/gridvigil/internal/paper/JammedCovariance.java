package org.gridvigil.internal.paper;

import static org.gridvigil.internal.sparse.Vectors.addScaled;
import static org.gridvigil.internal.sparse.Vectors.dot;

import java.util.Arrays;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.RowPattern;

/**
 * The second filter's covariance. Jamming only removes information, so this is the first filter's covariance plus UUᵀ.
 * Each jammed meter adds a column to U, which shrinks in later steps. If U gets too many columns, a full matrix is kept
 * instead.
 */
final class JammedCovariance {
    /**
     * A column is dropped when its squared length is below this share of the smallest state variance: rounding error.
     */
    private static final double NEGLIGIBLE_SHARE = 1e-14;

    private final LinearSystem system;
    private final Covariance clean;
    private final Covariance own;
    private final double[][] columns;
    private final double[][] gradients;
    private final double[][] choleskyFactor;
    private final double[] projected;
    private int rank;
    private boolean dense;

    JammedCovariance(LinearSystem system, Covariance clean) {
        this.system = system;
        this.clean = clean;
        own = new Covariance(system);
        int size = system.layout().states();
        columns = new double[size / 3][size];
        gradients = new double[columns.length][size];
        choleskyFactor = new double[columns.length][columns.length];
        projected = new double[system.meters()];
    }

    void reset() {
        dense = false;
        rank = 0;
    }

    /** Chooses the form for an interval with so many jammed meters. Call it before the first filter advances. */
    void prepare(int jammed) {
        if (!dense && rank + jammed > (system.transition() == null ? columns.length : 0)) {
            own.copyFrom(clean);
            for (; rank > 0; rank--) {
                own.addOuterProduct(columns[rank - 1]);
            }
            dense = true;
        }
    }

    /** Follows the first filter's advance, which had {@code cleanWeights}. */
    void advance(double[] weights, double[] cleanWeights) {
        if (dense) {
            own.advance(weights);
            return;
        }
        if (rank > 0) {
            updateColumns(cleanWeights);
        }
        for (int meter = 0; meter < weights.length; meter++) {
            if (weights[meter] < cleanWeights[meter]) {
                removeWeight(meter, cleanWeights[meter] - weights[meter]);
            }
        }
    }

    // With J = HᵀWH and V = U − P⁰JU, the update leaves P⁰ + V (I + (JU)ᵀV)⁻¹ Vᵀ. The inverse is taken by Cholesky.
    private void updateColumns(double[] weights) {
        RowPattern rows = system.layout().pattern();
        double[] jacobian = system.model().jacobian();
        for (int row = 0; row < rank; row++) {
            Arrays.fill(projected, 0);
            rows.subtractProduct(jacobian, columns[row], projected);
            rows.gradient(jacobian, weights, projected, gradients[row]);
            clean.addProduct(gradients[row], columns[row]);
            Arrays.fill(choleskyFactor[row], 0);
            for (int other = 0; other <= row; other++) {
                double rest = (row == other ? 1 : 0)
                        - dot(gradients[row], columns[other])
                        - dot(choleskyFactor[row], choleskyFactor[other]);
                choleskyFactor[row][other] =
                        row == other ? Math.sqrt(Math.max(1, rest)) : rest / choleskyFactor[other][other];
            }
        }
        for (int row = 0; row < rank; row++) {
            for (int other = 0; other < row; other++) {
                addScaled(columns[row], -choleskyFactor[row][other], columns[other]);
            }
            addScaled(columns[row], 1 / choleskyFactor[row][row] - 1, columns[row]);
        }
        double negligible = NEGLIGIBLE_SHARE * clean.minVariance();
        for (int row = rank - 1; row >= 0; row--) {
            if (dot(columns[row], columns[row]) < negligible) {
                System.arraycopy(columns[--rank], 0, columns[row], 0, columns[row].length);
            }
        }
    }

    // Taking weight w from a meter gives P + Phᵀ hP / (1/w − hPhᵀ).
    private void removeWeight(int meter, double weight) {
        RowPattern rows = system.layout().pattern();
        double[] row = gradients[0];
        Arrays.fill(row, 0);
        for (int entry = rows.start(meter); entry < rows.end(meter); entry++) {
            row[rows.column(entry)] = system.model().jacobian()[entry];
        }
        double[] column = columns[rank];
        Arrays.fill(column, 0);
        addProduct(row, column);
        addScaled(column, 1 / Math.sqrt(Math.max(1e-12 / weight, 1 / weight - dot(row, column))) - 1, column);
        rank++;
    }

    /** Adds P b to x. */
    void addProduct(double[] b, double[] x) {
        (dense ? own : clean).addProduct(b, x);
        for (int index = 0; index < rank; index++) {
            addScaled(x, dot(columns[index], b), columns[index]);
        }
    }

    void archive(Archive archive) {
        dense = archive.keep(dense);
        if (dense) {
            own.archive(archive);
        }
        rank = archive.keep(rank);
        Arrays.stream(columns, 0, rank).forEach(archive::keep);
    }
}
