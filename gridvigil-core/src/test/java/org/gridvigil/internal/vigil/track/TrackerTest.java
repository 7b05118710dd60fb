package org.gridvigil.internal.vigil.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.FirstStages;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.detection.Detection;
import org.gridvigil.internal.vigil.detection.Movement;
import org.gridvigil.internal.vigil.detection.TestName;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.gridvigil.internal.vigil.residual.ResidualWindow;
import org.gridvigil.internal.vigil.screen.Silence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tracking stage, given alarms and hypotheses that the test makes up. */
class TrackerTest {
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(10, 1), ModelKind.UNIT).build();

    private final FirstStages stages = new FirstStages(SETUP);
    private final Tracker tracker =
            new Tracker(SETUP, stages.tolerances(), stages.model()::unobservedBuses, stages.fitter());
    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] biases = new double[SETUP.meters().size()];
    private final List<Inquiry> asked = new ArrayList<>();
    private long frame;

    /** What the test answers: the branch that has opened, if any, and else the meters that are biased. */
    private List<Integer> openBranches = List.of();

    private List<Integer> badMeters = List.of();

    private void next(boolean alarms) {
        frame++;
        FittedFrame fit = stages.add(Arrays.stream(biases)
                .map(bias -> random.nextGaussian(bias, 0.01))
                .toArray());
        tracker.beginFrame(stages.frame(), new BitSet());
        fit = stages.refit(tracker.knownErrors());
        Optional<Alarm> alarm = Optional.of(new Alarm(List.of(TestName.METER_BIAS), frame, false, true, false))
                .filter(any -> alarms);
        Investigation investigation =
                tracker.investigate(new Detection(alarm, Optional.empty(), OptionalLong.empty()), fit);
        for (Optional<Inquiry> next = investigation.next(fit); next.isPresent(); next = investigation.next(fit)) {
            asked.add(next.get());
            if (investigation.adopt(answer(next.get(), fit))) {
                fit = stages.refit(tracker.knownErrors());
            }
        }
        tracker.follow(stages.frame(), investigation.conclude() ? stages.refit(tracker.knownErrors()) : fit);
        tracker.endFrame();
    }

    private List<Hypothesis> answer(Inquiry inquiry, FittedFrame fit) {
        if (inquiry instanceof Inquiry.OfNetwork) {
            return openBranches.stream()
                    .<Hypothesis>map(branch -> new Hypothesis.SwitchedBranches(
                            List.of(new Hypothesis.Switch(branch, false)), List.of(), 1))
                    .toList();
        }
        ResidualWindow window = stages.evidence().residuals();
        List<Hypothesis.BadMeter> meters = badMeters.stream()
                .map(meter -> new Hypothesis.BadMeter(
                        meter,
                        inquiry.onset(),
                        window.samples(inquiry.onset(), meter, fit.sensitivity()),
                        List.of(),
                        true))
                .toList();
        return List.of(new Hypothesis.BadMeters(meters, false, window, 1));
    }

    private void quietUntil(long last) {
        while (frame < last) {
            next(false);
        }
    }

    private void attack(Integer... meters) {
        badMeters = List.of(meters);
        badMeters.forEach(meter -> biases[meter] = 0.2);
        next(true);
    }

    private List<Integer> accused() {
        return tracker.findings().attack().orElseThrow().errors().stream()
                .map(MeterError::meter)
                .toList();
    }

    @Test
    void anAlarmIsPutToTheNetworkFirstAndItsSuspectsAreReviewedEverLessOften() {
        quietUntil(100);
        attack(3);
        assertThat(asked).hasExactlyElementsOfTypes(Inquiry.OfNetwork.class, Inquiry.OfMeters.class);
        assertThat(tracker.knownErrors().meters()).containsExactly(Distrust.total(3));

        List<Long> reviews = new ArrayList<>();
        while (frame < 140) {
            asked.clear();
            next(false);
            asked.stream().filter(Inquiry.OfMeters.class::isInstance).forEach(review -> reviews.add(frame - 100));
            assertThat(asked.stream().anyMatch(Inquiry.OfNetwork.class::isInstance))
                    .isEqualTo(frame <= 104);
        }
        assertThat(reviews).containsExactly(2L, 3L, 4L, 6L, 9L, 13L, 19L, 28L);
    }

    @Test
    void aReviewReplacesAWronglyNamedNeighbourWithinTheSameIncident() {
        quietUntil(100);
        biases[3] = 0.2;
        badMeters = List.of(4);
        next(true);
        long key = tracker.findings().attack().orElseThrow().key();
        assertThat(accused()).containsExactly(4);

        badMeters = List.of(3);
        next(false);

        assertThat(accused()).containsExactly(3);
        assertThat(tracker.findings().attack().orElseThrow().key()).isEqualTo(key);
    }

    @Test
    void aReleasedMeterIsTrustedAgainButStaysInTheIncidentUntilItsLastSuspectGoes() {
        quietUntil(100);
        attack(3, 12);
        quietUntil(130);
        biases[3] = 0;
        quietUntil(135);
        badMeters = List.of(12);
        quietUntil(160);
        assertThat(tracker.knownErrors().suspected().stream()).containsExactly(12);
        assertThat(accused()).containsExactly(3, 12);

        biases[12] = 0;
        badMeters = List.of();
        quietUntil(180);
        assertThat(tracker.isQuiet()).isTrue();
    }

    @Test
    void aBranchThatIsFoundSoonAfterTakesOverTheIncidentAndClearsItsSuspects() {
        quietUntil(100);
        attack(3);
        long key = tracker.findings().attack().orElseThrow().key();

        openBranches = List.of(3);
        next(false);

        assertThat(tracker.findings().attack()).isEmpty();
        assertThat(tracker.knownErrors()).isEqualTo(KnownErrors.NONE);
        assertThat(tracker.findings().topologies())
                .extracting(
                        TrackedFindings.Topology::key,
                        TrackedFindings.Topology::onset,
                        TrackedFindings.Topology::branches)
                .containsExactly(tuple(key, 101L, List.of(SETUP.grid().branchName(3))));
        assertThat(stages.evidence().network().orElseThrow().isClosed(3)).isFalse();
    }

    @Test
    void anAttackThatBeganWithAMovementTakesOverItsIncident() {
        quietUntil(100);
        tracker.noteMovement(Optional.of(new Movement("state-jump", 100, List.of())), stages.refit(KnownErrors.NONE));
        long key = tracker.findings().movement().orElseThrow().key();

        attack(3);

        assertThat(tracker.findings().movement()).isEmpty();
        assertThat(tracker.findings().attack().orElseThrow().key()).isEqualTo(key);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "100, false"})
    void manyBadMetersAreAWrongSetupOnlyIfTheyAreThereFromTheStart(long cleanFrames, boolean mismatch) {
        quietUntil(cleanFrames);
        attack(0, 2, 4, 6, 8, 10, 12, 14);

        assertThat(tracker.findings().mismatch().isPresent()).isEqualTo(mismatch);
        assertThat(tracker.advice().isPresent()).isEqualTo(mismatch);
        assertThat(tracker.suspects()).isEqualTo(mismatch ? 0 : 8);
    }

    @Test
    void metersThatFallSilentTogetherAreOneLossWhichEndsFiveStepsAfterTheirReturn() {
        BitSet silent = new BitSet();
        for (int[] meterAndSince : new int[][] {{1, 11}, {2, 13}, {3, 40}}) {
            silent.set(meterAndSince[0]);
            Silence.SilentMeter meter = new Silence.SilentMeter(meterAndSince[0], meterAndSince[1]);
            tracker.beginInterval(new Silence(List.of(meter), silent, 10), meter.since() + 9);
        }
        assertThat(tracker.findings().dataLosses())
                .extracting(TrackedFindings.DataLoss::sinceStep, TrackedFindings.DataLoss::meters)
                .containsExactly(tuple(11L, List.of(1, 2)), tuple(40L, List.of(3)));

        silent.clear(1, 3);
        for (long step = 50; step <= 54; step++) {
            tracker.beginInterval(new Silence(List.of(), silent, 10), step);
            assertThat(tracker.findings().dataLosses()).hasSize(step < 54 ? 2 : 1);
        }
    }
}
