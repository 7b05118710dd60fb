package org.gridvigil.internal.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.RowPattern;

import static org.gridvigil.internal.sparse.Vectors.addScaled;
import static org.gridvigil.internal.sparse.Vectors.dot;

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
    private final List<double[]> columns = new ArrayList<>();
    private final int size;
    private boolean dense;

    JammedCovariance(LinearSystem system, Covariance clean) {
        this.system = system;
        this.clean = clean;
        own = new Covariance(system);
        size = system.layout().states();
    }

    void reset() {
        dense = false;
        columns.clear();
    }

    /** Chooses the form for an interval with so many jammed meters. Call it before the first filter advances. */
    void prepare(int jammed) {
        int rank = columns.size() + jammed;
        if (!dense && rank > 0 && (3 * rank > size || system.transition() != null)) {
            own.copyFrom(clean);
            columns.forEach(own::addOuterProduct);
            columns.clear();
            dense = true;
        }
    }

    /** Follows the first filter's advance, which had {@code cleanWeights}. */
    void advance(double[] weights, double[] cleanWeights, int jammed) {
        if (dense) {
            own.advance(weights);
            return;
        }
        if (!columns.isEmpty()) {
            fade(cleanWeights);
        }
        for (int meter = 0; meter < weights.length && jammed > 0; meter++) {
            if (weights[meter] < cleanWeights[meter]) {
                weaken(meter, cleanWeights[meter] - weights[meter]);
            }
        }
    }

    // With J = HᵀWH and V = U − P⁰JU, the update leaves P⁰ + V (I + (JU)ᵀV)⁻¹ Vᵀ. The inverse is taken by Cholesky.
    private void fade(double[] weights) {
        RowPattern rows = system.layout().pattern();
        double[] jacobian = system.model().jacobian();
        List<double[]> pulls = new ArrayList<>();
        for (double[] column : columns) {
            double[] seen = new double[weights.length];
            rows.subtractProduct(jacobian, column, seen);
            double[] pull = new double[size];
            rows.gradient(jacobian, weights, seen, pull);
            clean.addProduct(pull, column);
            pulls.add(pull);
        }
        double[][] root = new double[columns.size()][columns.size()];
        for (int row = 0; row < root.length; row++) {
            for (int other = 0; other <= row; other++) {
                double rest = (row == other ? 1 : 0) - dot(pulls.get(row), columns.get(other)) - dot(root[row], root[other]);
                root[row][other] = row == other ? Math.sqrt(Math.max(1, rest)) : rest / root[other][other];
            }
        }
        for (int row = 0; row < root.length; row++) {
            double[] column = columns.get(row);
            for (int other = 0; other < row; other++) {
                addScaled(column, -root[row][other], columns.get(other));
            }
            addScaled(column, 1 / root[row][row] - 1, column);
        }
        columns.removeIf(column -> dot(column, column) < FADED * clean.leastVariance());
    }

    // Taking weight w from a meter gives P + Phᵀ hP / (1/w − hPhᵀ).
    private void weaken(int meter, double weight) {
        RowPattern rows = system.layout().pattern();
        double[] row = new double[size];
        for (int entry = rows.start(meter); entry < rows.end(meter); entry++) {
            row[rows.column(entry)] = system.model().jacobian()[entry];
        }
        double[] column = new double[size];
        addProduct(row, column);
        double scale = 1 / Math.sqrt(Math.max(1e-12 / weight, 1 / weight - dot(row, column)));
        Arrays.setAll(column, state -> scale * column[state]);
        columns.add(column);
    }

    /** Adds P b to x. */
    void addProduct(double[] b, double[] x) {
        (dense ? own : clean).addProduct(b, x);
        for (int index = 0; index < columns.size(); index++) {
            addScaled(x, dot(columns.get(index), b), columns.get(index));
        }
    }

    

    void archive(Archive archive) {
        dense = archive.keep(dense);
        if (dense) {
            own.archive(archive);
        }
        archive.keepAll(columns, () -> new double[size], column -> {
            archive.keep(column);
            return column;
        });
    }
}
