package org.gridvigil.internal.paper;

import static org.gridvigil.internal.sparse.Vectors.addScaled;
import static org.gridvigil.internal.sparse.Vectors.dot;

import java.util.Arrays;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.RowPattern;

/**
 * The second filter's covariance. Jamming only takes information away, so it is the first filter's plus UUᵀ, where each
 * jammed meter adds a column that then fades. Only when there are too many is it kept as a matrix of its own.
 */
final class JammedCovariance {
    /** A column is dropped when its squared length is this small beside the least variance of a state. */
    private static final double FADED = 1e-14;

    private final LinearSystem system;
    private final Covariance clean;
    private final Covariance own;
    private final double[][] columns;
    private final double[][] pulls;
    private final double[][] root;
    private final double[] seen;
    private int rank;
    private boolean dense;

    JammedCovariance(LinearSystem system, Covariance clean) {
        this.system = system;
        this.clean = clean;
        own = new Covariance(system);
        int size = system.layout().states();
        columns = new double[size / 3][size];
        pulls = new double[columns.length][size];
        root = new double[columns.length][columns.length];
        seen = new double[system.meters()];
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
            fade(cleanWeights);
        }
        for (int meter = 0; meter < weights.length; meter++) {
            if (weights[meter] < cleanWeights[meter]) {
                weaken(meter, cleanWeights[meter] - weights[meter]);
            }
        }
    }

    // With J = HᵀWH and V = U − P⁰JU, the update leaves P⁰ + V (I + (JU)ᵀV)⁻¹ Vᵀ. The inverse is taken by Cholesky.
    private void fade(double[] weights) {
        RowPattern rows = system.layout().pattern();
        double[] jacobian = system.model().jacobian();
        for (int row = 0; row < rank; row++) {
            Arrays.fill(seen, 0);
            rows.subtractProduct(jacobian, columns[row], seen);
            rows.gradient(jacobian, weights, seen, pulls[row]);
            clean.addProduct(pulls[row], columns[row]);
            Arrays.fill(root[row], 0);
            for (int other = 0; other <= row; other++) {
                double rest = (row == other ? 1 : 0) - dot(pulls[row], columns[other]) - dot(root[row], root[other]);
                root[row][other] = row == other ? Math.sqrt(Math.max(1, rest)) : rest / root[other][other];
            }
        }
        for (int row = 0; row < rank; row++) {
            for (int other = 0; other < row; other++) {
                addScaled(columns[row], -root[row][other], columns[other]);
            }
            addScaled(columns[row], 1 / root[row][row] - 1, columns[row]);
        }
        double faded = FADED * clean.leastVariance();
        for (int row = rank - 1; row >= 0; row--) {
            if (dot(columns[row], columns[row]) < faded) {
                System.arraycopy(columns[--rank], 0, columns[row], 0, columns[row].length);
            }
        }
    }

    // Taking weight w from a meter gives P + Phᵀ hP / (1/w − hPhᵀ).
    private void weaken(int meter, double weight) {
        RowPattern rows = system.layout().pattern();
        double[] row = pulls[0];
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
