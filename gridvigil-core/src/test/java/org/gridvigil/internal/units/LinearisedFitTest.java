package org.gridvigil.internal.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the fit's updates and leave-one-out formulas with dense least squares, solved afresh each time. */
class LinearisedFitTest {
    private final double[] readings = Triangle.rows(1, 1).get(0);

    private LinearisedFit fit() {
        SampleRows sample = new SampleRows(Triangle.SETUP, List.of(readings));
        return new LinearisedFit(sample, readings.clone(), sample.sigmas(sample.stated()), sample.layout.fileState());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void predictsAMeterAsAFitWithoutItDoes(int meter) {
        readings[meter] += 0.5;
        DMatrixRMaj others = Triangle.H.copy();
        others.set(meter, 0, 0);
        others.set(meter, 1, 0);
        DMatrixRMaj coefficients = CommonOps_DDRM.mult(
                CommonOps_DDRM.extractRow(Triangle.H, meter, null), Triangle.pseudoInverse(others), null);
        double prediction = CommonOps_DDRM.dot(coefficients, new DMatrixRMaj(readings));
        double variance = Math.pow(Triangle.SIGMA * NormOps_DDRM.normF(coefficients), 2);

        LinearisedFit fit = fit();

        assertThat(fit.predictionError(meter, 2)).isCloseTo(2 - prediction, within(1e-7));
        assertThat(fit.predictionVariance(meter)).isCloseTo(variance, within(1e-10));
        assertThat(fit.squaredResidual(meter))
                .isCloseTo(
                        Math.pow(readings[meter] - prediction, 2) / (variance + Triangle.SIGMA * Triangle.SIGMA),
                        within(1e-3));
    }

    @Test
    void replacingReadingsGivesTheResidualsOfANewFit() {
        LinearisedFit fit = fit();
        fit.set(1, 7);
        fit.set(4, -2);
        fit.set(1, 0.25);

        readings[1] = 0.25;
        readings[4] = -2;
        DMatrixRMaj residuals = CommonOps_DDRM.mult(Triangle.residualSensitivity(), new DMatrixRMaj(readings), null);
        for (int meter = 0; meter < Triangle.METERS; meter++) {
            assertThat(fit.residual(meter)).isCloseTo(residuals.get(meter), within(1e-7));
        }
        assertThat(fit.chiSquared())
                .isCloseTo(Math.pow(NormOps_DDRM.normF(residuals) / Triangle.SIGMA, 2), within(1e-2));
    }

    @Test
    void twoMetersForTwoAnglesAreUsedButNotTested() {
        for (int meter = 2; meter < Triangle.METERS; meter++) {
            readings[meter] = Double.NaN;
        }

        LinearisedFit fit = fit();

        assertThat(fit.isUsed(0)).isTrue();
        assertThat(fit.isTested(0)).isFalse();
        assertThat(fit.isUsed(2)).isFalse();
    }
}
