package org.gridvigil.internal.vigil.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.DenseDc;
import org.gridvigil.internal.vigil.FirstStages;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.junit.jupiter.api.Test;

/** Identification is a pure function over a list of kinds of hypothesis. */
class IdentifierTest {
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(12, 1), ModelKind.UNIT).build();
    private static final SimpleMatrix H = DenseDc.jacobian(SETUP, Set.of());

    private final FirstStages stages = new FirstStages(SETUP);
    private final SplittableRandom random = new SplittableRandom(1);
    private final HypothesisKind badData = new BadDataIdentifier(stages.tolerances());
    private final Identifier identifier =
            new Identifier(List.of(new TopologyErrorIdentifier(SETUP, stages.layout()), badData));

    /** Meter 2 reads 10σ too high from frame 21, and meter 9 is jammed at 8σ from frame 31. */
    private EvidenceWindow attackedFrames() {
        for (int frame = 1; frame <= 50; frame++) {
            double[] row = DenseDc.readings(H, random.doubles(H.getNumCols()).toArray(), 0.01, random);
            row[2] += frame >= 21 ? 0.1 : 0;
            row[9] += frame >= 31 ? 0.08 * (frame % 2 * 2 - 1) : 0;
            stages.add(row);
        }
        return stages.evidence();
    }

    private static Inquiry ofMeters(long onset, Distrust... otherSuspects) {
        return new Inquiry.OfMeters(onset, false, 1, List.of(), KnownErrors.of(List.of(otherSuspects)));
    }

    private static List<Hypothesis.BadMeter> named(List<Hypothesis> ranked) {
        assertThat(ranked).hasSize(1);
        return ((Hypothesis.BadMeters) ranked.get(0)).meters();
    }

    @Test
    void namesEachMeterWithItsOwnStartAlthoughTheOnsetWasGuessedLate() {
        assertThat(named(identifier.identify(ofMeters(26), attackedFrames())))
                .extracting(Hypothesis.BadMeter::meter, Hypothesis.BadMeter::start)
                .containsExactly(tuple(2, 21L), tuple(9, 31L));
    }

    @Test
    void aMeterThatIsSuspectedForAnotherReasonIsNeitherNamedNorBlamedOnItsNeighbours() {
        assertThat(named(identifier.identify(ofMeters(26, Distrust.total(2)), attackedFrames())))
                .extracting(Hypothesis.BadMeter::meter)
                .containsExactly(9);
    }

    @Test
    void theAnswerDependsOnNothingButTheArguments() {
        EvidenceWindow evidence = attackedFrames();
        List<Hypothesis> first = identifier.identify(ofMeters(26), evidence);

        identifier.identify(new Inquiry.OfNetwork(48, List.of(), List.of()), evidence);
        identifier.identify(ofMeters(60), attackedFrames());
        List<Hypothesis> again = identifier.identify(ofMeters(26), evidence);

        assertThat(named(again)).isEqualTo(named(first));
        assertThat(again.get(0).score()).isEqualTo(first.get(0).score());
    }

    @Test
    void anotherKindIsRankedByItsScore() {
        EvidenceWindow evidence = attackedFrames();
        double ofMeters = identifier.identify(ofMeters(21), evidence).get(0).score();
        List<HypothesisKind> kinds = Stream.of(-1, 1)
                .<HypothesisKind>map(lead -> (inquiry, window) ->
                        Optional.of(new Hypothesis.SwitchedBranches(List.of(), List.of(), ofMeters + lead)))
                .toList();

        assertThat(new Identifier(List.of(kinds.get(0), badData, kinds.get(1))).identify(ofMeters(21), evidence))
                .extracting(Hypothesis::score)
                .containsExactly(ofMeters + 1, ofMeters, ofMeters - 1);
    }

    @Test
    void noiseThatIsLargerEverywhereAccusesNobody() {
        IntStream.range(0, 30)
                .forEach(frame -> stages.add(DenseDc.readings(H, new double[H.getNumCols()], 0.04, random)));

        Hypothesis.BadMeters found = (Hypothesis.BadMeters)
                identifier.identify(ofMeters(1), stages.evidence()).get(0);

        assertThat(found.widespread()).isTrue();
        assertThat(found.meters()).isEmpty();
    }
}
