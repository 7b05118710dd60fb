package org.gridvigil.internal.vigil.identify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.DenseDc;
import org.gridvigil.internal.vigil.FirstStages;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.junit.jupiter.api.Test;

/** The search for switched branches, against a dense fit with every branch and every pair switched. */
class TopologyErrorIdentifierTest {
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(10, 3), ModelKind.UNIT).build();
    private static final int BRANCHES = SETUP.grid().branches().size();
    private static final Map<Set<Integer>, SimpleMatrix> PROJECTIONS = new LinkedHashMap<>();

    static {
        for (int first = 0; first < BRANCHES; first++) {
            for (int second = first; second < BRANCHES; second++) {
                Set<Integer> set = Set.copyOf(List.of(first, second));
                PROJECTIONS.put(set, DenseDc.projection(DenseDc.jacobian(SETUP, set)));
            }
        }
    }

    private final SplittableRandom random = new SplittableRandom(1);

    /** Any two buses are at least 0.2 apart, so every branch carries 20σ or more. */
    private final double[] angles =
            IntStream.range(1, 10).mapToDouble(bus -> 0.2 * (bus * 7 % 10)).toArray();

    private double[] row(Set<Integer> switched) {
        return DenseDc.readings(DenseDc.jacobian(SETUP, switched), angles, 0.01, random);
    }

    /**
     * Returns the switches that searches find, each on the model that the one before left. It can take two, because a
     * search tolerates a small share of a large mismatch.
     */
    private List<Hypothesis.Switch> identify(double[] row) {
        FirstStages stages = new FirstStages(SETUP);
        IntStream.range(0, 3).forEach(frame -> stages.add(row(Set.of())));
        stages.add(row);
        HypothesisKind kind = new TopologyErrorIdentifier(SETUP, stages.layout());
        List<Hypothesis.Switch> switches = new ArrayList<>();
        for (int search = 0; search < 3; search++) {
            Hypothesis found = kind.propose(new Inquiry.OfNetwork(4, List.of(), List.of()), stages.evidence())
                    .orElse(null);
            if (found instanceof Hypothesis.SwitchedBranches branches) {
                assertThat(branches.score()).isPositive();
                switches.addAll(branches.switches());
                stages.fitter()
                        .toggleBranches(branches.switches().stream()
                                .map(Hypothesis.Switch::branch)
                                .toList());
                stages.refit(KnownErrors.NONE);
            }
        }
        return switches;
    }

    /** A branch must gain χ² of 2 (ln B + 5). */
    private static Set<Integer> bruteForce(double[] row) {
        return Collections.min(
                        PROJECTIONS.entrySet(),
                        Comparator.comparingDouble(trial -> Math.pow(
                                        trial.getValue()
                                                        .mult(new SimpleMatrix(row))
                                                        .normF()
                                                / 0.01,
                                        2)
                                + 2 * (Math.log(BRANCHES) + 5) * trial.getKey().size()))
                .getKey();
    }

    private static long changedMeters(Set<Integer> switched) {
        SimpleMatrix change = DenseDc.jacobian(SETUP, switched).minus(DenseDc.jacobian(SETUP, Set.of()));
        return IntStream.range(0, change.getNumRows())
                .filter(meter -> change.getRow(meter).normF() > 0)
                .count();
    }

    @Test
    void findsEverySingleSwitchAndEveryPairThatBruteForceFinds() {
        for (Set<Integer> switched : PROJECTIONS.keySet()) {
            double[] row = row(switched);
            if (changedMeters(switched) == 1) {
                // A line opens and its unmetered twin closes. One meter that reads zero is the simpler explanation.
                assertThat(identify(row)).isEmpty();
                continue;
            }

            assertThat(identify(row))
                    .containsExactlyInAnyOrderElementsOf(bruteForce(row).stream()
                            .map(branch ->
                                    new Hypothesis.Switch(branch, !SETUP.grid().isLive(branch)))
                            .toList());
        }
    }

    @Test
    void noSingleMeterPassesForABranchEvenIfItReadsZero() {
        for (int meter = 0; meter < SETUP.meters().size(); meter++) {
            double[] row = row(Set.of());
            row[meter] = 0;
            assertThat(identify(row)).as(SETUP.meters().get(meter).id()).isEmpty();
        }
    }
}
