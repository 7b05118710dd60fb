package org.gridvigil.internal.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.simulation.Scenario;

/**
 * The results of all of the paper's experiments.
 *
 * @param calibrations each detector's thresholds at the set-up's period, by name
 */
public record Study(List<Figure> figures, List<Claim> claims, Map<String, Calibration> calibrations, Size size) {
    /**
     * How much is simulated.
     *
     * @param alarms false alarms for each detector; the paper's two, whose curves flatten, get three times as many
     * @param reach the longest period drawn, as a multiple of the set-up's
     */
    public record Size(int trials, int alarms, double reach) {
        public static final Size FULL = new Size(2000, 400, 2);
        public static final Size QUICK = new Size(200, 25, 1);
    }

    /**
     * Runs the study on a scenario without attacks, whose set-up has the period at which detectors are compared.
     *
     * @param extraDetectors detectors to draw beside the paper's and {@code vigil}
     */
    public static Study run(
            Scenario clean, List<DetectorFactory> extraDetectors, Size size, Workers workers, long seed) {
        CalibratedDetectors detectors = new CalibratedDetectors(clean, extraDetectors, size, workers, seed);
        List<Figure> figures = new ArrayList<>(new DetectionExperiments(detectors).run());
        figures.add(RecoveryExperiment.run(detectors));
        figures.add(new StealthExperiment(detectors).run());
        return new Study(List.copyOf(figures), new Claims(figures, detectors).check(), detectors.calibrations(), size);
    }
}
