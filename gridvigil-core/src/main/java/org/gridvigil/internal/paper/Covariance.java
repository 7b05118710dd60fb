package org.gridvigil.internal.paper;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.wording.internal.Setting;

/**
 * A Kalman filter's covariance P, advanced in information form so that nothing is larger than N × N. With steady
 * weights P converges within a few steps, and from then on it is reused.
 */
final class Covariance {
    /**
     * The inverse variance of the prior, in 1/rad². Its standard deviation of 1,000 radians says nothing about the
     * state, but gives a first interval with missing meters a covariance.
     */
    private static final double PRIOR_INFORMATION = 1e-6;

    /** A state with a larger variance than this, in rad², is determined by the prior and not by any meter. */
    private static final double UNKNOWN_VARIANCE = 1e-4 / PRIOR_INFORMATION;
    /** P has converged when no entry changes by more than this share of the largest, which is near rounding error. */
    private static final double CONVERGENCE_TOLERANCE = 1e-13;

    private final LinearSystem system;
    private final DMatrixRMaj matrix;
    private final DMatrixRMaj previous;
    private final DMatrixRMaj information;
    private final LinearSolverDense<DMatrixRMaj> cholesky;
    private final double[] weights;
    private boolean started;
    private boolean converged;
    private long topology;

    Covariance(LinearSystem system) {
        this.system = system;
        int size = system.layout().states();
        matrix = new DMatrixRMaj(size, size);
        previous = new DMatrixRMaj(size, size);
        information = new DMatrixRMaj(size, size);
        cholesky = LinearSolverFactory_DDRM.chol(size);
        weights = new double[system.meters()];
    }

    // P ← ((APAᵀ + σv² I)⁻¹ + HᵀWH)⁻¹, where the first interval has no prediction
    void advance(double[] newWeights) {
        boolean steady = topology == system.model().topologyVersion() && Arrays.equals(weights, newWeights);
        if (converged && steady && system.transition() == null) {
            return;
        }
        System.arraycopy(newWeights, 0, weights, 0, weights.length);
        topology = system.model().topologyVersion();
        previous.setTo(matrix);
        if (started) {
            applyTransition();
            for (int state = 0; state < matrix.numRows; state++) {
                matrix.add(state, state, system.processVariance());
            }
            invert(matrix, information);
        } else {
            CommonOps_DDRM.setIdentity(information);
            CommonOps_DDRM.scale(PRIOR_INFORMATION, information);
        }
        addMeasurements();
        invert(information, matrix);
        CommonOps_DDRM.subtractEquals(previous, matrix);
        converged = started
                && CommonOps_DDRM.elementMaxAbs(previous)
                        <= CONVERGENCE_TOLERANCE * CommonOps_DDRM.elementMaxAbs(matrix);
        started = true;
    }

    /** Makes the next interval the first, which has no prediction. */
    void forget() {
        started = false;
        converged = false;
    }

    /** Returns how many states no reading has determined yet. */
    int unknownStates() {
        int unknown = 0;
        for (int state = 0; state < matrix.numRows; state++) {
            unknown += matrix.get(state, state) > UNKNOWN_VARIANCE ? 1 : 0;
        }
        return unknown;
    }

    private void applyTransition() {
        double[][] transition = system.transition();
        if (transition != null) {
            DMatrixRMaj a = new DMatrixRMaj(transition);
            for (int state = 0; state < a.numRows; state++) {
                for (int column = 0; column < a.numCols && system.layout().isPinned(state); column++) {
                    a.set(state, column, 0);
                }
            }
            CommonOps_DDRM.mult(a, matrix, information);
            CommonOps_DDRM.multTransB(information, a, matrix);
        }
    }

    private void addMeasurements() {
        RowPattern rows = system.layout().pattern();
        double[] jacobian = system.model().jacobian();
        for (int meter = 0; meter < weights.length; meter++) {
            for (int a = rows.start(meter); a < rows.end(meter); a++) {
                for (int b = rows.start(meter); b < rows.end(meter); b++) {
                    information.add(rows.column(a), rows.column(b), weights[meter] * jacobian[a] * jacobian[b]);
                }
            }
        }
    }

    /** Overwrites both matrices. A pinned state is set apart as a unit block and comes out with variance 0. */
    private void invert(DMatrixRMaj source, DMatrixRMaj inverse) {
        for (int state = 0; state < source.numRows; state++) {
            // The tiny increase keeps the pivot of a low-impedance branch positive. It is far below the ten digits that
            // results have.
            source.set(state, state, system.layout().isPinned(state) ? 1 : source.get(state, state) * (1 + 1e-14));
        }
        if (!cholesky.setA(source)) {
            throw new BadInputException("the Kalman filter's covariance cannot be inverted: the meters' sigmas and the"
                    + " grid's impedances span too wide a range. Use " + Setting.DETECTOR.with("vigil") + ".");
        }
        cholesky.invert(inverse);
        for (int state = 0; state < source.numRows; state++) {
            if (system.layout().isPinned(state)) {
                inverse.set(state, state, 0);
            }
        }
    }

    /** Adds P b to x. */
    void addProduct(double[] b, double[] x) {
        double[] entries = matrix.data;
        int size = x.length;
        int column = 0;
        // P is symmetric. Four of its rows at once give the processor independent sums to work on.
        for (; column + 4 <= size; column += 4) {
            double sum0 = 0;
            double sum1 = 0;
            double sum2 = 0;
            double sum3 = 0;
            for (int row = 0, first = column * size; row < size; row++) {
                sum0 += entries[first + row] * b[row];
                sum1 += entries[first + size + row] * b[row];
                sum2 += entries[first + 2 * size + row] * b[row];
                sum3 += entries[first + 3 * size + row] * b[row];
            }
            x[column] += sum0;
            x[column + 1] += sum1;
            x[column + 2] += sum2;
            x[column + 3] += sum3;
        }
        for (; column < size; column++) {
            double sum = 0;
            for (int row = 0; row < size; row++) {
                sum += entries[column * size + row] * b[row];
            }
            x[column] += sum;
        }
    }

    /** Returns h (P + σv² I) hᵀ, the variance of the next prediction of a meter. */
    double predictionVariance(int meter) {
        return predictionCovariance(meter, meter);
    }

    double predictionCovariance(int meter, int other) {
        RowPattern rows = system.layout().pattern();
        double[] jacobian = system.model().jacobian();
        double sum = 0;
        for (int a = rows.start(meter); a < rows.end(meter); a++) {
            for (int b = rows.start(other); b < rows.end(other); b++) {
                double moved = rows.column(a) == rows.column(b) ? system.processVariance() : 0;
                sum += jacobian[a] * jacobian[b] * (matrix.get(rows.column(a), rows.column(b)) + moved);
            }
        }
        return sum;
    }

    double minVariance() {
        double min = Double.POSITIVE_INFINITY;
        for (int state = 0; state < matrix.numRows; state++) {
            min = matrix.get(state, state) > 0 ? Math.min(min, matrix.get(state, state)) : min;
        }
        return min;
    }

    void addOuterProduct(double[] column) {
        CommonOps_DDRM.multAddTransB(new DMatrixRMaj(column), new DMatrixRMaj(column), matrix);
        converged = false;
    }

    void copyFrom(Covariance other) {
        matrix.setTo(other.matrix);
        System.arraycopy(other.weights, 0, weights, 0, weights.length);
        started = other.started;
        converged = other.converged;
        topology = other.topology;
    }

    void archive(Archive archive) {
        archive.keep(matrix.data);
        archive.keep(weights);
        started = archive.keep(started);
        converged = archive.keep(converged);
        topology = archive.keep(topology);
    }
}
