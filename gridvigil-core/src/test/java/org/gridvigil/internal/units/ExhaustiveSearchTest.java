package org.gridvigil.internal.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/**
 * Compares the greedy search with brute force over all 8⁶ interpretations of the six columns of {@link Triangle}.
 *
 * <p>At most one column is wrong. With two wrong columns of six, the greedy search often misses the best explanation,
 * so {@link UnitSearchTest} plants pairs on a larger grid.
 */
class ExhaustiveSearchTest {
    /** What turns per unit, MW, kW and W into per unit of 100 MVA, with either sign. The first is as stated. */
    private static final double[] FACTORS = {1, -1, 1e-2, -1e-2, 1e-5, -1e-5, 1e-8, -1e-8};

    private static final int ROWS = 5;

    /** The χ² that an explanation pays for each column that it changes. */
    private static final double PENALTY = 10 * ROWS;

    @Test
    void changesNothingInRightReadings() {
        for (long seed = 0; seed < 10; seed++) {
            assertAgreesWithBruteForce(Triangle.rows(ROWS, seed));
        }
    }

    @Test
    void findsTheBestExplanationOfEverySingleMistake() {
        for (int meter = 0; meter < Triangle.METERS; meter++) {
            for (int mistake = 1; mistake < FACTORS.length; mistake++) {
                List<double[]> rows = Triangle.rows(ROWS, 10L * meter + mistake);
                misread(rows, meter, FACTORS[mistake]);
                assertAgreesWithBruteForce(rows);
            }
        }
    }

    private static void misread(List<double[]> rows, int meter, double factor) {
        rows.forEach(row -> row[meter] /= factor);
    }

    private static void assertAgreesWithBruteForce(List<double[]> rows) {
        double[] found = new double[Triangle.METERS];
        Arrays.fill(found, 1);
        for (UnitSearch.Misreading misreading : new UnitSearch(Triangle.SETUP, rows).find()) {
            found[misreading.meter()] = misreading
                    .interpretation()
                    .factor(Triangle.SETUP.meters().get(misreading.meter()), Triangle.SETUP.grid());
        }
        double[] best = bestFactors(rows);
        double[] ratios = IntStream.range(0, best.length)
                .mapToDouble(meter -> found[meter] / best[meter])
                .toArray();
        assertThat(ratios)
                .as("found %s, best %s", Arrays.toString(found), Arrays.toString(best))
                .containsOnly(new double[] {1}, within(1e-9));
    }

    /** Minimises χ² + penalty over the factors f, where χ² = fᵀ M f and M = S ∘ (ZᵀZ) / σ² for the readings Z. */
    private static double[] bestFactors(List<double[]> rows) {
        DMatrixRMaj readings = new DMatrixRMaj(rows.toArray(double[][]::new));
        DMatrixRMaj products = CommonOps_DDRM.multTransA(readings, readings, null);
        CommonOps_DDRM.elementMult(products, Triangle.residualSensitivity());
        CommonOps_DDRM.divide(products, Triangle.SIGMA * Triangle.SIGMA);
        double[][] form = products.get2DData();
        double[] factors = new double[Triangle.METERS];
        double[] best = factors;
        double leastCost = Double.POSITIVE_INFINITY;
        int combinations = (int) Math.pow(FACTORS.length, Triangle.METERS);
        for (int combination = 0; combination < combinations; combination++) {
            double cost = 0;
            int digits = combination;
            for (int meter = 0; meter < factors.length; meter++) {
                factors[meter] = FACTORS[digits % FACTORS.length];
                digits /= FACTORS.length;
                cost += (factors[meter] == 1 ? 0 : PENALTY) + form[meter][meter] * factors[meter] * factors[meter];
                for (int other = 0; other < meter; other++) {
                    cost += 2 * form[meter][other] * factors[meter] * factors[other];
                }
            }
            if (cost < leastCost) {
                leastCost = cost;
                best = factors.clone();
            }
        }
        return best;
    }
}
