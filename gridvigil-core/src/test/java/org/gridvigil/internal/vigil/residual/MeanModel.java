package org.gridvigil.internal.vigil.residual;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.meter.Meter;

/** The smallest residual model: all meters read the same quantity, and the fit is their weighted mean. */
public final class MeanModel implements ResidualModel {
    private final List<Meter> meters;
    private final NormalizedResiduals residuals;
    private long fits;
    private double mean;

    public MeanModel(Setup setup, MeterTolerances tolerances) {
        meters = setup.meters();
        residuals = new NormalizedResiduals(meters, tolerances, 1e-3);
    }

    public double mean() {
        return mean;
    }

    @Override
    public Fit fit(Frame readings, KnownErrors known) {
        double[] weights = trustedWeights();
        known.meters().forEach(distrust -> weights[distrust.meter()] = distrust.weight(1 / weights[distrust.meter()]));
        ResidualSensitivity sensitivity = new Averaging(weights, ++fits);
        double[] deviations = readings.means().clone();
        sensitivity.project(deviations);
        mean = readings.means()[0] - deviations[0];
        residuals.update(readings, deviations, sensitivity, known, Double.POSITIVE_INFINITY);
        return new Fit(Fit.Outcome.EXACT, residuals, deviations, sensitivity);
    }

    private double[] trustedWeights() {
        return meters.stream().mapToDouble(meter -> 1 / meter.variance()).toArray();
    }

    @Override
    public NormalizedResiduals residuals() {
        return residuals;
    }

    @Override
    public ResidualSensitivity nominalSensitivity() {
        return new Averaging(trustedWeights(), 0);
    }

    @Override
    public LinearizedModel linearize() {
        return new LinearizedModel() {
            @Override
            public double[] trustedWeights() {
                return MeanModel.this.trustedWeights();
            }

            @Override
            public ResidualSensitivity sensitivity(double[] weights) {
                return new Averaging(weights.clone(), 0);
            }

            @Override
            public double minRedundancy() {
                return residuals.minRedundancy();
            }
        };
    }

    @Override
    public void archive(Archive archive) {
        residuals.archive(archive);
    }

    private record Averaging(double[] weights, long version) implements ResidualSensitivity {
        @Override
        public double weight(int meter) {
            return weights[meter];
        }

        @Override
        public double redundancy(int meter) {
            return 1 - weights[meter] * fitVariance(meter);
        }

        @Override
        public double fitVariance(int meter) {
            return 1 / Arrays.stream(weights).sum();
        }

        @Override
        public void project(double[] errors) {
            double mean = fitVariance(0)
                    * IntStream.range(0, errors.length)
                            .mapToDouble(meter -> weights[meter] * errors[meter])
                            .sum();
            Arrays.setAll(errors, meter -> errors[meter] - mean);
        }

        @Override
        public double[] residualsOf(int meter, double error) {
            double[] errors = new double[weights.length];
            errors[meter] = error;
            project(errors);
            return errors;
        }
    }
}
