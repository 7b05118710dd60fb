package org.gridvigil.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.grid.Grid;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchmarkTest {
    /** With a mean that is right, the steps of the CUSUM average zero. The Euclidean detector gives the same norm. */
    @Test
    void theNonparametricCusumHasNoDriftOnCleanData() {
        Setup setup = TestGrids.fullyMetered(TestGrids.meshed(10, 1), ModelKind.UNIT)
                .samples(5)
                .processSigma(0.01)
                .parameter("h", 1e300)
                .build();
        Simulation simulation = Scenario.of(setup).start(1);
        Detector euclidean = Detectors.named("euclidean").create(setup);
        double[] norms = new double[100_000];
        euclidean.update(simulation.next());
        for (int step = 0; step < norms.length; step++) {
            euclidean.update(simulation.next());
            norms[step] = euclidean.score();
        }
        LinearSystem system = new LinearSystem("", setup);
        system.read(simulation.next(), new double[10]);
        Mean sampled = Mean.of(norms);
        assertThat(new InnovationNorm(system, 5).expected(system))
                .isCloseTo(sampled.value(), within(4 * sampled.error()));
    }

    /** Two meters fix the state exactly, so the prediction of the second row is the first: (3, 4) against (4, 3). */
    @ParameterizedTest
    @CsvSource({"euclidean,1.4142136", "cosine,0.04"})
    void distancesAreTheTextbookOnes(String name, double expected) {
        Grid chain = TestGrids.chain(3);
        Setup setup = Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:2-3"))
                .processSigma(0.01)
                .parameter("h", 9)
                .build();
        Detector detector = Detectors.named(name).create(setup);
        for (double[] row : new double[][] {{3, 4}, {4, 3}}) {
            Interval interval = new Interval(setup);
            interval.add(row);
            detector.update(interval);
        }
        assertThat(detector.score()).isCloseTo(expected, within(1e-6));
    }

    @Test
    void theResidualDetectorRemovesAGrossErrorOnAnAcGrid() {
        Setup setup =
                TestGrids.fullyMetered(TestGrids.meshed(20, 1), ModelKind.AC).build();
        Event outcome = Watch.of(
                        setup,
                        "residual",
                        TestGrids.rows(
                                TestGrids.attacked(setup, "fdi:meters=P:1000-993,bias=0.3,start=10,end=40"), 80, 1))
                .outcomes()
                .get(0);
        assertThat(Watch.accused(outcome)).containsExactly("P:1000-993");
        assertThat(outcome.finding().meters().get(0).bias()).isCloseTo(0.3, within(0.01));
    }
}
