package org.gridvigil.internal.estimation;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.MeasurementModel;

/**
 * Fits the voltages of the sections of split buses, in turn with the state. Each section adds one unknown angle and,
 * under AC, one unknown magnitude.
 */
public final class SectionFit {
    /** Rounds. The first is nearly exact for a small move, and a bus that splits or closes takes two or three more. */
    private static final int MAX_ROUNDS = 6;

    /** χ². A step that gains less is not worth another fit of the state. */
    private static final double TOLERANCE = 0.1;

    /** An inverse variance, in radians or per unit. It holds a section still if no meter sees it. */
    private static final double DAMPING = 10;

    /** Radians or per unit. The linearisation does not hold for a longer step. */
    private static final double MAX_STEP = 0.3;

    /** The lowest ratio of a section's voltage to its bus's. It keeps a wrong guess from leaving the section dead. */
    private static final double MIN_RATIO = 0.5;

    private SectionFit() {}

    /** Goes on from a converged fit of these readings, and returns whether the last fit converged too. */
    public static boolean refine(StateEstimator estimator, double[] readings, double[] weights) {
        MeasurementModel model = estimator.model();
        for (int round = 0; round < MAX_ROUNDS; round++) {
            List<BusSection> moved = new ArrayList<>();
            double gain = 0;
            for (BusSection section : model.sections()) {
                NormalEquations equations = NormalEquations.of(estimator, section);
                gain += equations.gain();
                moved.add(section.at(
                        Math.max(MIN_RATIO, section.ratio() + limited(equations.ratioStep())),
                        section.angle() + limited(equations.angleStep())));
            }
            if (!(gain > TOLERANCE)) {
                break;
            }
            model.setSections(moved);
            if (!estimator.fit(readings, weights)) {
                return false;
            }
        }
        return true;
    }

    private static double limited(double step) {
        return Math.max(-MAX_STEP, Math.min(MAX_STEP, step));
    }

    /** Returns by how much a fit's χ² would rise if a section had the voltage of its bus. */
    public static double squaresOfClosing(FittedState fit, BusSection section) {
        NormalEquations equations = NormalEquations.of(fit, section);
        double angle = section.angle();
        double ratio = section.ratio() - 1;
        return equations.ofAngle * angle * angle
                + 2 * equations.mixed * angle * ratio
                + equations.ofRatio * ratio * ratio;
    }

    /**
     * The normal equations (DᵀW S D) δ = DᵀW r of one section, where D holds the readings' derivatives in its angle and
     * its ratio.
     */
    public record NormalEquations(
            double ofAngle, double mixed, double ofRatio, double pullOnAngle, double pullOnRatio) {
        static NormalEquations of(FittedState fit, BusSection section) {
            int meters = fit.weights().length;
            double[] inAngle = fit.model().direction(section, true, fit.state()).times(1, meters);
            double[] inRatio =
                    fit.model().direction(section, false, fit.state()).times(1, meters);
            fit.gain().project(inAngle);
            fit.gain().project(inRatio);
            double[] weights = fit.weights();
            return new NormalEquations(
                    product(inAngle, inAngle, weights),
                    product(inAngle, inRatio, weights),
                    product(inRatio, inRatio, weights),
                    product(inAngle, fit.residuals(), weights),
                    product(inRatio, fit.residuals(), weights));
        }

        private static double product(double[] left, double[] right, double[] weights) {
            double sum = 0;
            for (int meter = 0; meter < weights.length; meter++) {
                sum += weights[meter] == 0 ? 0 : weights[meter] * left[meter] * right[meter];
            }
            return sum;
        }

        private double determinant() {
            return (ofAngle + DAMPING) * (ofRatio + DAMPING) - mixed * mixed;
        }

        double angleStep() {
            return ((ofRatio + DAMPING) * pullOnAngle - mixed * pullOnRatio) / determinant();
        }

        double ratioStep() {
            return ((ofAngle + DAMPING) * pullOnRatio - mixed * pullOnAngle) / determinant();
        }

        /** Returns by how much the solution lowers χ². */
        public double gain() {
            return angleStep() * pullOnAngle + ratioStep() * pullOnRatio;
        }
    }
}
