package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_THRESHOLD;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.PERIOD_MARGIN;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.PERIOD_MARGIN_WITH_SCATTER;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.SUDDEN_CHANGE_FACTOR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.Neighbourhoods;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;

/**
 * All tests of the residuals, under one setting h. Family i fires at h + ln(C_i / share_i). On clean data it then alarms
 * share_i · e^(−h) times an interval, so h is the logarithm of the false-alarm period.
 */
public final class TestBank {
    private final TestFamily[] families;
    private final double[] offsets;
    private final double[] values;
    private final double h;
    private final MeterTolerances tolerances;
    private final Neighbourhoods neighbourhoods;

    /**
     * Sets the thresholds for a grid on which every meter reports.
     *
     * @param setup with its baseline's corrections
     * @param nominal the residual sensitivity with every meter reporting
     * @param minRedundancy the redundancy below which a meter is not tested
     */
    public TestBank(
            Setup setup,
            ResidualSensitivity nominal,
            double minRedundancy,
            MeterTolerances tolerances,
            FalseAlarmBudget budget) {
        this.tolerances = tolerances;
        neighbourhoods = new Neighbourhoods(setup);
        int meters = setup.meters().size();
        int rowsPerFrame = FrameReader.rowsPerFrame(setup);
        boolean hasScatter = rowsPerFrame > 1;
        int[] modelled = IntStream.range(0, meters)
                .filter(meter -> Layout.isModelled(setup, meter))
                .toArray();
        double freedom =
                Arrays.stream(modelled).mapToDouble(nominal::redundancy).sum();
        int tested = (int) Arrays.stream(modelled)
                .filter(meter -> !tolerances.isEquation(meter) && nominal.redundancy(meter) >= minRedundancy)
                .count();

        List<TestFamily> all = new ArrayList<>();
        all.add(MeterCusums.ofBias(meters, tested));
        // Scatter shows jamming even on a critical meter.
        all.add(MeterCusums.ofJamming(meters, hasScatter ? modelled.length : tested, rowsPerFrame));
        all.add(GridCusums.ofResiduals(freedom));
        if (budget.includes(TestName.GRID_JAMMING)) {
            all.add(GridCusums.ofResidualsAndScatter(freedom + modelled.length * (rowsPerFrame - 1.0)));
        }
        if (budget.includes(TestName.METER_JUMP)) {
            all.add(new MeterJumps(tolerances));
        }
        families = all.toArray(TestFamily[]::new);

        h = budget.h();
        double margin = hasScatter ? PERIOD_MARGIN_WITH_SCATTER : PERIOD_MARGIN;
        double framesPerInterval = (double) setup.samples() / rowsPerFrame;
        offsets = all.stream()
                .mapToDouble(family ->
                        Math.log(margin * framesPerInterval * family.rateConstant() / budget.share(family.name())))
                .toArray();
        values = new double[offsets.length];
    }

    /** Forgets the last interval's largest values. */
    void beginInterval() {
        Arrays.fill(values, 0);
    }

    void forgetLastFrame() {
        Arrays.stream(families).forEach(TestFamily::forgetLastFrame);
    }

    /** Adds a frame, and returns the alarm if any test fires. The caller then resets the tests. */
    Optional<Alarm> update(FittedFrame fit) {
        List<TestFamily> fired = null;
        int strongest = 0;
        double largest = 0;
        for (int index = 0; index < families.length; index++) {
            double value = families[index].update(fit.residuals(), fit.number());
            values[index] = Math.max(values[index], value);
            if (value >= threshold(index)) {
                fired = fired == null ? new ArrayList<>() : fired;
                fired.add(families[index]);
                strongest = value > largest ? index : strongest;
                largest = Math.max(largest, value);
            }
        }
        if (fired == null) {
            return Optional.empty();
        }
        boolean sudden = largest > SUDDEN_CHANGE_FACTOR * threshold(strongest);
        return Optional.of(new Alarm(
                fired.stream().map(TestFamily::name).toList(),
                sudden ? fit.number() : families[strongest].onset(fit),
                families[strongest].isGridWide(),
                !fired.stream().allMatch(TestFamily::isGridWide),
                fired.stream().anyMatch(TestFamily::seesOnlyJumps)));
    }

    private double threshold(int family) {
        return Math.max(MIN_THRESHOLD, h + offsets[family]);
    }

    double threshold(TestName test) {
        return threshold(Arrays.stream(families).map(TestFamily::name).toList().indexOf(test));
    }

    /**
     * Starts the tests again. On an operated grid something routine fires them every few minutes, so there only the meters
     * around those that fired start again, and the evidence of an attack elsewhere is kept.
     */
    void reset() {
        if (!tolerances.isOperated()) {
            Arrays.stream(families).forEach(TestFamily::reset);
            return;
        }
        BitSet fired = new BitSet();
        IntStream.range(0, families.length).forEach(index -> families[index].addMetersAt(threshold(index), fired));
        BitSet near = neighbourhoods.around(fired.stream());
        Arrays.stream(families).forEach(family -> family.reset(near));
    }

    boolean allReadScatter(List<TestName> tests) {
        return Arrays.stream(families)
                .filter(family -> tests.contains(family.name()))
                .allMatch(TestFamily::readsScatter);
    }

    void resetScatterTests() {
        Arrays.stream(families).filter(TestFamily::readsScatter).forEach(TestFamily::reset);
    }

    double score() {
        double score = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < values.length; index++) {
            score = Math.max(score, values[index] - offsets[index]);
        }
        return score;
    }

    List<Statistic> statistics() {
        return IntStream.range(0, values.length)
                .mapToObj(index -> new Statistic(families[index].name().label(), values[index], threshold(index)))
                .toList();
    }

    void archive(Archive archive) {
        Arrays.stream(families).forEach(family -> family.archive(archive));
    }
}
