package org.gridvigil.inspection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Delays;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoverageTest {

    private static Setup sparse(long seed) {
        Grid grid = TestGrids.meshed(14, seed);
        SplittableRandom random = new SplittableRandom(seed);
        return Setup.builder(
                        grid,
                        Metering.activePower(grid, 0.01).stream()
                                .filter(meter -> random.nextDouble() < 0.5)
                                .toList())
                .model(ModelKind.UNIT)
                .build();
    }

    /** By brute force: a meter is critical if its loss lowers the rank, and two are a group if only losing both does. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void criticalMetersAndGroupsAreThoseWhoseLossLowersTheRank(long seed) {
        Setup setup = sparse(seed);
        Coverage coverage = new Coverage(setup);
        int meters = setup.meters().size();
        int full = rank(setup, -1, -1);
        List<Integer> critical = IntStream.range(0, meters)
                .filter(meter -> rank(setup, meter, -1) < full)
                .boxed()
                .toList();
        assertThat(coverage.criticalMeters()).isEqualTo(critical);
        for (int one = 0; one < meters; one++) {
            for (int other = 0; other < one; other++) {
                List<Integer> pair = List.of(one, other);
                boolean expected = Collections.disjoint(pair, critical) && rank(setup, one, other) < full;
                assertThat(coverage.groups().stream().anyMatch(group -> group.containsAll(pair)))
                        .as(pair.toString())
                        .isEqualTo(expected);
            }
        }
    }

    private static int rank(Setup setup, int without, int alsoWithout) {
        Layout layout = new Layout(setup, Layout.Origin.REFERENCE_BUS);
        double[] jacobian = layout.newModel().jacobian();
        DMatrixRMaj dense = new DMatrixRMaj(layout.meters(), layout.states());
        for (int meter = 0; meter < layout.meters(); meter++) {
            for (int entry = layout.pattern().start(meter);
                    entry < layout.pattern().end(meter) && meter != without && meter != alsoWithout;
                    entry++) {
                dense.set(meter, layout.pattern().column(entry), jacobian[entry]);
            }
        }
        return org.ejml.dense.row.MatrixFeatures_DDRM.rank(dense, 1e-9);
    }

    @Test
    void suggestionsFirstObserveAndThenCheck() {
        Grid chain = TestGrids.chain(4);
        Setup setup =
                Setup.builder(chain, TestGrids.meters(chain, "P:1-2 P:1 P:2-3")).build();
        List<Suggestion> suggestions = new Coverage(setup).suggestions(3);
        assertThat(suggestions.get(0).observes()).isEqualTo(1);
        Setup mended = Setup.builder(
                        chain,
                        Stream.concat(
                                        setup.meters().stream(),
                                        suggestions.stream().map(Suggestion::meter))
                                .toList())
                .build();
        assertThat(new Coverage(mended).unobservedBuses()).isEmpty();
        assertThat(new Coverage(mended).criticalMeters()).isEmpty();
    }

    @Test
    void theSmallestBiasIsRevealedInTimeAboutHalfOfTheTime() {
        Setup setup =
                TestGrids.fullyMetered(TestGrids.meshed(14, 1), ModelKind.DC).build();
        double bias = new Coverage(setup).smallestBiases(20)[0];
        DoubleUnaryOperator caught = size -> {
            Delays delays = new Evaluator(Workers.inline(), 1)
                    .attack(
                            TestGrids.attacked(setup, "fdi:meters=P:1000-993,bias=" + size),
                            Detectors.named("vigil"),
                            setup,
                            100,
                            20)
                    .delays();
            return 1 - (double) delays.cut() / delays.trials();
        };
        assertThat(caught.applyAsDouble(1.15 * bias)).isGreaterThan(0.5);
        assertThat(caught.applyAsDouble(0.7 * bias)).isLessThan(0.5);
    }
}
