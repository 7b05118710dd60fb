package org.gridvigil.internal.units;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;

/** Three buses and six meters, with the DC model written out as a dense matrix that shares no code with the product. */
final class Triangle {
    static final int METERS = 6;
    static final double SIGMA = 0.01;

    /** Rows are the meters, and columns are the angles of buses 2 and 3. Every susceptance is 10. */
    static final DMatrixRMaj H =
            new DMatrixRMaj(new double[][] {{-10, 0}, {0, -10}, {10, -10}, {-10, -10}, {20, -10}, {-10, 20}});

    /** The readings at the angles that give the grid file's loads, 0.4 and 1.3. */
    static final DMatrixRMaj EXACT = CommonOps_DDRM.mult(H, new DMatrixRMaj(new double[] {-0.07, -0.1}), null);

    private static final Grid GRID = new Grid(
            "triangle",
            100,
            List.of(bus("1", Bus.Type.REFERENCE, 0), bus("2", Bus.Type.LOAD, 0.4), bus("3", Bus.Type.LOAD, 1.3)),
            List.of(line(0, 1), line(0, 2), line(1, 2)),
            List.of(new Generator(0, new Power(1.7, 0), 1, true, 0, 10, Cost.UNKNOWN)));

    static final Setup SETUP = Setup.builder(GRID, TestGrids.meters(GRID, "P:1-2 P:1-3 P:2-3 P:1 P:2 P:3"))
            .model(ModelKind.DC)
            .build();

    private Triangle() {}

    private static Bus bus(String id, Bus.Type type, double load) {
        return new Bus(id, type, 230, new Power(load, 0), Admittance.ZERO, Voltage.FLAT);
    }

    private static Branch line(int from, int to) {
        return new Branch(from, to, PiModel.of(0, 0.1, 0, 1, 0), true, Branch.UNRATED);
    }

    /** Returns noisy per-unit readings, at loads within a tenth of the grid file's. */
    static List<double[]> rows(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, count)
                .mapToObj(row -> random.nextDouble(0.9, 1.1))
                .map(load -> IntStream.range(0, METERS)
                        .mapToDouble(meter -> load * EXACT.get(meter) + SIGMA * random.nextGaussian())
                        .toArray())
                .toList();
    }

    /** Returns S = I − H H⁺, which turns readings into least-squares residuals. */
    static DMatrixRMaj residualSensitivity() {
        return CommonOps_DDRM.subtract(
                CommonOps_DDRM.identity(METERS), CommonOps_DDRM.mult(H, pseudoInverse(H), null), null);
    }

    static DMatrixRMaj pseudoInverse(DMatrixRMaj matrix) {
        DMatrixRMaj inverse = new DMatrixRMaj(matrix.numCols, matrix.numRows);
        CommonOps_DDRM.pinv(matrix, inverse);
        return inverse;
    }
}
