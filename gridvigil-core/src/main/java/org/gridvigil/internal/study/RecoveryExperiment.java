package org.gridvigil.internal.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.evaluation.Scores;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.internal.study.Figure.Axis;
import org.gridvigil.internal.study.Figure.Point;
import org.gridvigil.internal.study.Figure.Series;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** The error of the recovered and unrecovered states, before and during a strong hybrid attack. */
final class RecoveryExperiment {
    static final String NAME = "recovery";
    static final String UNRECOVERED = "unrecovered";
    static final String RECOVERED = "recovered";
    static final int ATTACKED_STEPS = 50;

    private static final String ATTACK = "hybrid:max=0.1,jam-min=1,jam-max=2";
    private static final int STEPS = Attack.DEFAULT_START + ATTACKED_STEPS - 1;
    private static final long SEED_STREAM = 12;

    private RecoveryExperiment() {}

    static Figure run(CalibratedDetectors detectors) {
        // Both run with no threshold, since an alarm would reset the filters. A comparison detector's state is that of
        // Algorithm 1's unrecovered filter.
        List<Series> series = new ArrayList<>(List.of(
                errors(detectors, UNRECOVERED, "euclidean", true),
                errors(detectors, RECOVERED, CalibratedDetectors.ALGORITHM_1, true)));
        detectors.mainDetectors().stream()
                .skip(2)
                .map(name -> errors(detectors, name, name, false))
                .filter(one -> !one.points().isEmpty())
                .forEach(series::add);
        return new Figure(
                NAME,
                "State error under attack",
                "From interval 100, a hybrid attack with biases from U[−0.1, 0.1] and variances from U[1, 2]."
                        + " Unrecovered and recovered are Algorithm 1's two filters.",
                Axis.linear("Interval"),
                Axis.log("Mean squared error of an angle"),
                series);
    }

    private static Series errors(CalibratedDetectors detectors, String label, String name, boolean neverAlarms) {
        Scenario scenario = detectors.attacked(ATTACK);
        DetectorFactory factory = detectors.factory(name);
        Setup setup = neverAlarms ? Scores.withoutThreshold(factory, detectors.setup(name)) : detectors.setup(name);
        List<double[]> trials = detectors
                .workers()
                .run(
                        "Recovery",
                        Workers.derive(detectors.seed(), SEED_STREAM),
                        Math.max(2, detectors.size().trials() / 4),
                        seed -> trial(
                                scenario.start(seed),
                                Detectors.create(factory, setup),
                                setup.grid().buses().size()));
        return new Series(
                label,
                IntStream.range(0, STEPS)
                        .mapToObj(step -> Point.at(
                                step + 1,
                                Mean.of(trials.stream()
                                        .mapToDouble(trial -> trial[step])
                                        .toArray())))
                        .filter(point -> !Double.isNaN(point.y().value()))
                        .toList());
    }

    private static double[] trial(Simulation simulation, Detector detector, int buses) {
        double[] errors = new double[STEPS];
        for (int step = 0; step < STEPS; step++) {
            detector.update(simulation.next());
            errors[step] = detector.estimate()
                    .map(estimate -> IntStream.range(0, buses)
                                    .mapToDouble(bus -> Math.pow(
                                            estimate.angle(bus)
                                                    - simulation.truth().angle(bus),
                                            2))
                                    .sum()
                            / Math.max(1, buses - 1))
                    .orElse(Double.NaN);
        }
        return errors;
    }
}
